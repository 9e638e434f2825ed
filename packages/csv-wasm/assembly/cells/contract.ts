// What the kernels over cells and their binding agree on. This file is both AssemblyScript and TypeScript.

// The outcomes of a comparison. A condition is the set of those that it accepts.
export const LESS = 1;
export const EQUAL = 2;
export const GREATER = 4;
/** The cell is empty, or holds no value of its column's type. */
export const UNORDERED = 8;

/** In place of the number of a key that a table lacks. */
export const NO_KEY = -1;

// A tally sums up one column of one group, and starts as zeros. Texts and bins lie in a heap, at offsets above 0.
export const TALLY_COUNT = 0; // f64: values that are not empty
export const TALLY_EMPTY = 8; // f64
export const TALLY_MIN = 16; // f64
export const TALLY_MAX = 24; // f64
export const TALLY_LEAST_RANK = 32; // u64
export const TALLY_MOST_RANK = 40; // u64
export const TALLY_LEAST_TEXT = 48; // u32
export const TALLY_MOST_TEXT = 52; // u32
export const TALLY_FIRST_BIN = 56; // u32
export const TALLY_BYTES = 64;

// A text in the heap.
export const TEXT_ROOM = 0; // u32
export const TEXT_LENGTH = 4; // u32
export const TEXT_START = 8;

// A number is digits × 10^exponent. A bin adds up the digits of those with one exponent, as integers too wide
// to overflow. So nothing is rounded, and the order of adding cannot matter.
export const BIN_NEXT = 0; // u32
export const BIN_EXPONENT = 4; // i32
export const BIN_SUM = 8; // i128
export const BIN_SQUARES = 24; // u192
export const BIN_BYTES = 48;

// A record is a row under its sort key: bytes whose order is that of the rows. No key starts with another.
export const RECORD_KEY_LENGTH = 0; // u32
export const RECORD_ROW_LENGTH = 4; // u32
export const RECORD_KEY = 8;

// An entry stands for a record while it is sorted.
export const ENTRY_DIGITS = 0; // u64: eight bytes of the key, the first as the highest
export const ENTRY_RECORD = 8; // u32
export const ENTRY_KEY_LENGTH = 12; // u32
export const ENTRY_BYTES = 16;
/** What sorting needs for its counts: 256 for each of 32 levels. */
export const SORT_SCRATCH_BYTES = 32768;

// Flags of a sort key.
export const NATURAL = 1;
export const REVERSE = 2;

// A tail is fields to put after a row, each with FIELD_END before it.
export const TAIL_NEXT = 0; // u32: the address of the next tail for the same row, or 0
export const TAIL_LENGTH = 4; // u32
export const TAIL_START = 8;

// What sets keys apart from their plain spelling.
export const HAS_TAGS = 1;
export const MAY_BE_DECOMPOSED = 2;

/** In a list of columns to select: a column that no row has, whose cells are tagged as missing. */
export const MISSING_COLUMN = 0x40000001;

// Why `castRows` stopped.
export const CAST_DONE = 0;
export const CAST_REFUSED = 1;
export const CAST_NEEDS_TEXT = 2;

// The readings that a value fits, as `surveyColumn` finds them.
/** It is a number where no decimal mark is named. */
export const FITS_PLAIN = 1;
export const FITS_POINT = 2;
export const FITS_COMMA = 4;
/** It is a date that needs no order. */
export const FITS_DATE = 8;
export const FITS_DAY_FIRST = 16;
export const FITS_MONTH_FIRST = 32;
export const FITS_YEAR_FIRST = 64;
/** The two marks, or day first and month first, give it different values. */
export const HAS_TWO_VALUES = 128;
/** It fits the marks as an amount, and not as a number. */
export const IS_AMOUNT = 256;
export const IS_ISO = 512;
/** It looks like a phone number, an address or a version too. */
export const MAY_BE_CODE = 1024;
export const IS_NULL_WORD = 2048;
export const IS_BLANK = 4096;
export const IS_TAGGED = 8192;
export const WORD_SHIFT = 14;
// An ISO date has no word, and has these in the place of its hash.
export const TIME_AFTER_T = 16384;
export const TIME_AFTER_SPACE = 32768;
export const HAS_OFFSET = 65536;
