// The value of a cell, by the reading of its column. ./contract has the layout of a reading.
import { TAG_BIGINT } from "../contract";
import { byteAt, isTag } from "../vectors";
import { amountUnit, PLAIN, writePlainAmount } from "./amount";
import {
  AS_AMOUNT,
  AS_DATE,
  AS_NUMBER,
  READING_DECIMAL,
  READING_NULLS,
  READING_ORDER,
  READING_TYPE,
  READING_UNIT,
} from "./contract";
import { readDate } from "./date";
import { nearestNumber } from "./number";
import { isNull } from "./words";

/** The text of the number that `readValue` read last, and its decimal mark. */
export namespace numberText {
  export let at: usize = 0;
  export let end: usize = 0;
  export let decimal: u32 = 0;
}

export function typeOf(reading: usize): i32 {
  return load<i32>(reading, READING_TYPE);
}

/** Where the text of the cell in [start, end) starts: after its tag, if it has one. */
export function textStart(start: usize, end: usize): usize {
  return start + (<usize>isTag(byteAt(start)) & <usize>(start < end));
}

/** Whether a cell's text is empty, or one of the reading's nulls. */
export function isEmpty(at: usize, end: usize, reading: usize): bool {
  const nulls = load<u32>(reading, READING_NULLS);
  return at === end || (nulls !== 0 && isNull(at, end, nulls));
}

/**
 * Whether a reading is that of numbers without nulls. Loops then hand a cell that has no tag straight to
 * `nearestNumber`, as the call of `readValue` between them would cost a tenth of their time.
 */
export function isBare(reading: usize): bool {
  return typeOf(reading) === AS_NUMBER && load<u32>(reading, READING_NULLS) === 0;
}

export function decimalOf(reading: usize): u32 {
  return load<u32>(reading, READING_DECIMAL);
}

/** The number, amount or time in the cell at `start`, whose text is [at, end). NaN if it holds none. */
export function readValue(start: usize, at: usize, end: usize, reading: usize): f64 {
  const type = typeOf(reading);
  if (type === AS_DATE) return readDate(at, end, load<i32>(reading, READING_ORDER));
  // A number that is tagged as one has a point, whatever the texts beside it have.
  const isTagged = at !== start && byteAt(start) <= <u32>TAG_BIGINT;
  const decimal = select<u32>(0, load<u32>(reading, READING_DECIMAL), isTagged);
  if (type === AS_AMOUNT && !isTagged) return readAmount(at, end, decimal, load<u64>(reading, READING_UNIT));
  return readNoted(at, end, decimal);
}

/** The value of an amount that has this unit or none. NaN for other text. */
function readAmount(at: usize, end: usize, decimal: u32, unit: u64): f64 {
  const plainEnd = writePlainAmount(at, end, decimal);
  // A number with an exponent is an amount too.
  if (plainEnd === 0) return readNoted(at, end, decimal);
  if (amountUnit() !== unit && amountUnit() !== 0) return NaN;
  return readNoted(PLAIN + <usize>(byteAt(PLAIN) === 0x30), plainEnd, 0);
}

/** Reads a number, and keeps its text in `numberText`. */
export function readNoted(at: usize, end: usize, decimal: u32): f64 {
  numberText.at = at;
  numberText.end = end;
  numberText.decimal = decimal;
  return nearestNumber(at, end, decimal);
}
