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

// A cell that is not text starts with a tag, another byte that UTF-8 never uses. After the tag comes the text that
// CSV shows for the value. Only a reader that is asked for tags writes them, so plain text pays nothing.
//
//   {"id":1,"ok":true,"x":null,"s":"a"}   ──▶   F5 1 FE F7 true FE FB FE a FF

/** A number as JSON spells it, with every digit. */
export const TAG_NUMBER = 0xf5;
/**
 * A number that must not become a double. In an object it is a bigint, or its text if it has a point.
 * Everywhere else it counts as a number.
 */
export const TAG_BIGINT = 0xf6;
/** `true` or `false`. */
export const TAG_BOOLEAN = 0xf7;
/** An ISO 8601 date, with or without a time and a zone. */
export const TAG_DATE = 0xf9;
/** An object or an array, as compact JSON. */
export const TAG_NESTED = 0xfa;
/** A null. No text follows. */
export const TAG_NULL = 0xfb;
/** The row has no such key. No text follows. */
export const TAG_MISSING = 0xfc;
/** A byte is a tag if it is at least FIRST_TAG and less than NO_FIELDS. */
export const FIRST_TAG = 0xf5;

/** Only on the way to JSON: half of a surrogate pair, which UTF-8 cannot hold. Its four hex digits follow. */
export const HALF_PAIR = 0xf8;

/** Kernels may read and write this many bytes past the end of a buffer. */
export const SLACK = 256;

// In the list of field lengths that goes with a UTF-16 text.
export const LAST_FIELD = 0x40000000;
/** The one entry of a row with no fields. No string is this long. */
export const NO_LENGTH = 0x3fffffff;
/** Set on a field that gets a tag. */
export const TAGGED_FIELD = 1 << 31;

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
export const WHITESPACE = 512;
export const MYSQL = 1024;
export const SKIP_SPACE_LINES = 2048;
/** Drops a byte-order mark at the start of any line but the input's first. */
export const SKIP_LATER_BOMS = 4096;
/** The input starts in the middle of a file. */
export const RESUMED = 8192;
/** Gives `\N` the tag of a null. */
export const TAG_NULLS = 16384;
export const POSTGRES = 32768;
/** Sets SKIP_BLANK_LINES once the table proves to have several columns. In one column, a blank line is a value. */
export const SKIP_BLANKS_IF_WIDE = 65536;

// Flags of a writer.
export const CRLF = 1;
export const QUOTE_ALL = 2;
/** Escapes as PostgreSQL's COPY does. */
export const POSTGRES_ESCAPES = 4;
export const QUOTE_OTHER_SEPARATORS = 8;
export const ESCAPE_BREAKS = 16;
export const ALLOW_BLANK_LINES = 32;
export const QUOTE_FIRST_FIELD = 64;
/** Keeps readers from dropping a U+FEFF that starts a row. */
export const GUARD_BOMS = 128;
/** The cells start with the first row of the output, whose U+FEFF the binding has seen to. */
export const AT_OUTPUT_START = 256;
/** The cells may hold the tags of nulls and of missing values, which are written as `\N`. */
export const WRITE_NULLS = 512;

// The slots of the settings that open a reader or a writer, 64-bit floats. Two texts follow them.
export const SET_SEPARATOR_LENGTH = 0;
export const SET_QUOTE = 1;
/** A reader's escape, or the byte that a writer doubles. */
export const SET_ESCAPE = 2;
export const SET_LF = 3;
export const SET_CR = 4;
export const SET_COMMENT_LENGTH = 5;
export const SET_FLAGS = 6;
export const SET_FIELDS_PER_ROW = 7;
export const SET_MAX_FIELDS = 8;
export const SET_MAX_ROW_BYTES = 9;
export const SET_SKIP_LINES = 10;
export const SET_HEAD_ROWS = 11;
export const SET_ROWS_BEFORE = 12;
export const SET_LINES_BEFORE = 13;
export const SET_HEAD_FIELDS = 14;
/** The address of room for MAX_RUNS runs. */
export const SET_RUNS = 15;
export const SEPARATOR_OFFSET = 128;
export const COMMENT_OFFSET = 136;
export const SETTINGS_BYTES = 152;

// A batch is made of runs of rows with no skipped line between them. A run is the index of its first row (u32),
// the address of its input if a row spans lines, or else 0 (u32), and its first line (f64).
export const RUN_BYTES = 16;
export const MAX_RUNS = 1024;

/** The most input whose field ends are listed at once, when only some fields are kept. */
export const SELECT_STRETCH = 65536;
/** How far a batch may pass its limit of rows. */
export const SPARE_ROWS = 66;

// Why a kernel stopped. After a fault below ROW_TOO_LONG, a reader can go on with the next row.
export const OK = 0;
export const UNCLOSED_QUOTE = 1;
export const STRAY_QUOTE = 2;
export const BARE_QUOTE = 3;
export const FIELD_COUNT = 4;
export const SURPLUS_FIELD = 5;
export const INVALID_UTF8 = 6;
export const TOO_MANY_FIELDS = 7;
export const ROW_TOO_LONG = 8;
export const ROW_TOO_LONG_IN_QUOTES = 9;
export const CUT_OFF = 10;
export const BAD_LENGTHS = 11;
/** Not a fault: the first stray quote that was kept as text. */
export const KEPT_STRAY_QUOTE = 12;
export const UNWRITABLE_FIELD = 13;
export const BLANK_ROW = 14;
export const FIELDLESS_ROW = 15;
export const INVALID_UTF16 = 16;
/** Not a fault: the batch must end here, and more of the input can be read. */
export const BATCH_FULL = 17;
/** Not a fault: the row of the latest fault has ended, and it is all that was consumed. */
export const BAD_ROW_ENDED = 30;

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
// From `reportPosition`.
export const ROWS_DONE = 10;
export const LINES_DONE = 11;
export const HEAD_FIELDS = 12;
export const SEPARATOR = 13;
export const AT_LINE_START = 14;
/** From `reportPosition`: how many runs the last batch has. */
export const RUNS = 15;
/** At a fault in text: how many bytes of the row lie before it. */
export const ROW_READ = 16;
/** Where only some fields are kept: the batch's first row, from 1, with a value beyond the head's width, or 0. */
export const SURPLUS_ROW = 17;
export const REPORT_SLOTS = 18;
