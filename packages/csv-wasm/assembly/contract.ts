// What the kernels and their binding agree on. This file is both AssemblyScript and TypeScript.

// Every format is read into, and written from, one row model: cells. Cells are the UTF-8 of each
// field, unquoted and unescaped, followed by a byte that UTF-8 never uses.
//
//   a,"b,""c"""⏎   ──▶   a FE b,"c" FF

/** Follows each field but the last of its row. */
export const FIELD_END = 0xfe;
/** Follows the last field of a row. */
export const ROW_END = 0xff;
/** The whole content of a row with no fields, which only the lazyrow format can hold. */
export const NO_FIELDS = 0xfd;
/** In place of a character that a dialect does not have. It is never valid text, so it never matches. */
export const NONE = 0xf8;

/** Kernels may read and write this many bytes past the end of a buffer. */
export const SLACK = 256;

// In the list of field lengths that goes with a UTF-16 text.
export const LAST_FIELD = 0x40000000;
/** The one entry of a row with no fields. No string is this long. */
export const NO_LENGTH = 0x3fffffff;

// Flags of a reader.
export const SKIP_BLANK_LINES = 1;
export const TRIM_LEADING_SPACE = 2;
export const LAZY_QUOTES = 4;
export const REFUSE_BARE_QUOTES = 8;
export const RAGGED = 16;
export const BACKSLASH_ESCAPES = 32;
export const SKIP_SEP_LINE = 64;
export const OBEY_SEP_LINE = 128;
export const ROW_BY_ROW = 256;

// Flags of a writer.
export const CRLF = 1;
export const QUOTE_ALL = 2;
export const GUARD_FORMULAS = 4;
export const QUOTE_OTHER_SEPARATORS = 8;
export const ESCAPE_BREAKS = 16;
export const ALLOW_BLANK_LINES = 32;
export const QUOTE_FIRST_FIELD = 64;

// Why a kernel stopped. After a fault below ROW_TOO_LONG, a reader can go on with the next row.
export const OK = 0;
export const UNCLOSED_QUOTE = 1;
export const STRAY_QUOTE = 2;
export const BARE_QUOTE = 3;
export const FIELD_COUNT = 4;
export const SURPLUS_FIELD = 5;
export const INVALID_UTF8 = 6;
export const ROW_TOO_LONG = 7;
export const ROW_TOO_LONG_IN_QUOTES = 8;
export const CUT_OFF = 9;
export const BAD_LENGTHS = 10;
/** Not a fault: the first stray quote that was kept as text. */
export const KEPT_STRAY_QUOTE = 11;
/** Not a fault: with ROW_BY_ROW, the end of each good row. */
export const ROW_READ = 12;
export const UNWRITABLE_FIELD = 13;
export const BLANK_ROW = 14;
export const FIELDLESS_ROW = 15;
export const INVALID_UTF16 = 16;

// The slots of the report, 64-bit floats that a kernel fills in before it returns.
/** Input bytes that the caller need not keep. */
export const CONSUMED = 0;
/** Output bytes. */
export const PRODUCED = 1;
export const ROWS = 2;
export const FIELDS = 3;
export const WIDE_FIELDS = 4;
export const AT_ROW = 5;
export const AT_LINE = 6;
export const AT_FIELD = 7;
export const FOUND = 8;
export const EXPECTED = 9;
export const REPORT_SLOTS = 10;
