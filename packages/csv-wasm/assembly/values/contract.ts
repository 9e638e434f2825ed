// What the value kernels and their binding agree on. This file is both AssemblyScript and TypeScript.

// Traits of a number's text.
/** It has neither a decimal mark nor an exponent. */
export const INTEGER = 1;
/** An integer that a double cannot hold, or any number past the largest double. */
export const TOO_LARGE = 2;
/**
 * The double would not give the text back: a plus sign, a leading zero, digits past its precision, or groups
 * like those of a phone number or an IPv4 address.
 */
export const LOSSY = 4;

// Kinds of values, for "auto". A null is 0, so the kinds of a column can be joined with OR.
export const KIND_NUMBER = 1;
export const KIND_BOOLEAN = 2;
export const KIND_TEXT = 4;

// How a column is read.
export const AS_NUMBER = 0;
/** As a number, but only where nothing is lost. */
export const AS_GUESSED_NUMBER = 1;
export const AS_BOOLEAN = 2;
export const AS_DATE = 3;
/** 0 for a value, whatever it holds. */
export const AS_PRESENCE = 4;
/** The KIND_ bit of each value. */
export const AS_KIND = 5;
export const AS_AMOUNT = 16;
export const AS_BIGINT = 17;
/** Only true and false, where AS_BOOLEAN takes t and f too. */
export const AS_GUESSED_BOOLEAN = 18;
export const AS_TEXT = 19;

// A reading says how the values of one column are read.
export const READING_TYPE = 0; // i32: an AS_ constant
export const READING_DECIMAL = 4; // u32: the byte of the decimal mark, or 0
export const READING_ORDER = 8; // i32: the order of dates, or 0
export const READING_NULLS = 12; // u32: the address of the list of nulls, or 0
export const READING_UNIT = 16; // u64: the bytes of the unit of amounts, or 0
export const READING_BYTES = 24;

// The order of the parts in a date such as 01/02/03.
export const DAY_FIRST = 1;
export const MONTH_FIRST = 2;
export const YEAR_FIRST = 3;

// Traits of a date's text.
export const HAS_TIME = 1;
/** It names only a month. */
export const NO_DAY = 2;

/** In the list of field lengths that `narrowFields` takes: a number. Its count of decimals is added. */
export const NUMBER_FIELD = 0x3fffff00;
/** In place of that count: as many as it takes to tell the number from its neighbours. */
export const ALL_DECIMALS = 9;

/** Stands for null among the doubles of a column. No value is infinite, and a bad one is NaN. */
export const NULL_VALUE = Infinity;

/** Engines copy a string of up to this length out of its text, which costs more than looking it up. */
export const REPEAT_BYTES = 12;
/** A column's table of repeats has two to this power of slots. */
export const REPEAT_SLOT_BITS = 9;
