// What the JSON kernels and their binding agree on. This file is both AssemblyScript and TypeScript.

// Where the rows are.
/** Each top-level value is one. */
export const SEQUENCE = 0;
/** The items of each top-level array. */
export const ARRAYS = 1;
/** The items of the array under a path, in each top-level value. */
export const UNDER_PATH = 2;

// What is made of a row.
export const TO_CELLS = 0;
/** Nothing, but new keys are asked about. */
export const TO_KEYS = 1;
/** A comma, and its text. */
export const TO_TEXT = 2;
/** Its text without white space, and a line break. */
export const TO_LINES = 3;
/** A comma, a line break, and its text without white space. */
export const TO_ITEMS = 4;

// Why the scanner stopped. It can go on after any status below BROKEN.
export const NEEDS_INPUT = 0;
export const OUTPUT_FULL = 1;
/** The binding must give each key in the list of questions its column. FOUND is 0 for the first row. */
export const NEW_KEYS = 2;
export const KEYS_FULL = 3;
/** The first row of a sequence has been read. Its text is the SPAN. */
export const FIRST_ROW = 4;
export const BAD_VALUE = 5;
export const NOT_A_ROW = 6;
export const UNKNOWN_KEY = 7;
export const TWO_VALUES = 8;
export const HALF_SURROGATE = 9;
export const WRONG_WIDTH = 10;
export const TOO_WIDE = 11;
/** An object has more than MAX_FLAT_DEPTH levels to flatten. */
export const TOO_DEEP_TO_FLATTEN = 12;
export const NO_PATH = 13;
/** The text around the rows is not JSON, so no further row can be found. */
export const BROKEN = 14;
/** The start of the row is the SPAN. */
export const TOO_LONG = 15;
export const TOO_DEEP = 16;
/** Not a status: the scanner's own word for "nothing to report". */
export const GO_ON = -1;

// What has to come next. These are the checker's states, in the order in which it passes through them.
export const KEY_OR_END = 0;
export const KEY = 1;
export const REST_OF_KEY = 2;
export const COLON = 3;
export const ITEM_OR_END = 4;
export const VALUE = 5;
export const REST_OF_STRING = 6;
export const AFTER_VALUE = 7;
// And these are only found in reports.
export const AFTER_MEMBER = 8;
export const AFTER_ITEM = 9;
export const ESCAPE = 10;
export const DIGIT = 11;
export const WORD = 12;
export const END_OF_VALUE = 13;
export const FIRST_ARRAY = 14;
export const NEXT_ARRAY = 15;

// The slots of the one struct, 64-bit floats. The binding sets these before `openJson`,
export const LAYOUT = 0;
export const PRODUCT = 1;
export const FLATTENS = 2;
export const MAX_ROW_BYTES = 3;
export const MAX_FIELDS = 4;
/** Of a row that is an array: a count, 0 for that of the first, or -1 for any. */
export const FIELDS_PER_ROW = 5;
export const PATH_LENGTH = 6;
/** The keys of the path, each followed by FIELD_END. */
export const PATH = 7;
/** LISTED_BYTES for each key of the path, and once more. */
export const LISTED_KEYS = 8;
/** The row and line of each row of a batch, as two floats. */
export const PLACES = 9;
// and these before each scan.
export const COLUMNS = 10;
/** COLUMN_BYTES for each column. */
export const COLUMN_SLOTS = 11;
/** A byte for each open bracket. */
export const STACK = 12;
// The scanner reports in these, and in the common report.
export const DEPTH = 13;
export const ROWS_SEEN = 14;
export const QUESTIONS = 15;
export const FAULT_LINE = 16;
export const SPAN = 17;
export const SPAN_END = 18;
/** 1 once the search for keys has met a value that is not an object. */
export const OTHER_VALUES = 19;
/** Set before `openJson`: whether cells get tags. */
export const TAGS = 20;
export const JSON_SLOTS = 21;

export const BATCH_ROWS = 4096;
/** A batch ends with the row that takes it past this size. */
export const BATCH_BYTES = 0x20000;
export const COLUMN_BYTES = 12;
/** A u32 with the length in use, and keys with their quotes, each followed by a comma. */
export const LISTED_BYTES = 1024;
export const MAX_DEPTH = 0x4000000;
/** The most keys in the name of a flattened column. Each name repeats the keys above it, so depth costs its square. */
export const MAX_FLAT_DEPTH = 1000;

// The fields of an entry in the table of keys, as byte offsets. Entries are named by their own offsets.
export const PARENT = 0;
/** A column from 0, or one of the answers below. */
export const COLUMN = 4;
/** Whether the value that raised the question is more than `null` or `{}`. */
export const IS_SOLID = 8;
export const TEXT_LENGTH = 12;
/** The key as typed, with its closing quote and without its opening one. */
export const TEXT = 36;

export const UNASKED = -1;
export const DROPPED = -2;
export const REFUSED = -3;
/** The keys under it have the columns. `null` and `{}` are dropped, and any other value is asked about. */
export const BRANCH = -4;

// How the writer writes a column.
export const AS_STRING = 0;
export const AS_NUMBER = 1;
/** As a number, but only where "auto" takes it for one. */
export const AS_GUESSED_NUMBER = 2;
export const AS_INTEGER = 3;
export const AS_BOOLEAN = 4;
