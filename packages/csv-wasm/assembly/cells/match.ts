import { ROWS } from "../contract";
import { report } from "../report";
import { dateNanoseconds, readDate } from "../values/date";
import { nearestNumber } from "../values/number";
import { decimalOf, isBare, isEmpty, readNoted, readValue, textStart } from "../values/reading";
import { digitAt, MINUS } from "../values/text";
import { byteAt, copyShort, isTag } from "../vectors";
import { compareBytes } from "./compare";
import { EQUAL, GREATER, LESS, UNORDERED } from "./contract";
import { endOf, fieldOf, heldRows, noteMisfit, reportMisfits, rowStart, startOf } from "./rows";
import { FIRST_INEXACT, putDigitsKey } from "./sort-keys";

// `marks` has a byte for each held row: 1 while it meets every condition so far, else 0.

/** Unmarks the rows whose field, compared with a text, has an outcome that is not `accepted`. */
export function matchText(marks: usize, column: usize, accepted: u32, text: usize, length: usize): void {
  for (let row: usize = 0; row < heldRows; row++) {
    const field = fieldOf(row, column);
    const at = textStart(startOf(field), endOf(field));
    const order = compareBytes(at, endOf(field) - at, text, length);
    store<u8>(marks + row, byteAt(marks + row) & (accepted >> (<u32>(order >= 0) + <u32>(order > 0))));
  }
}

/**
 * The same with the plain number in [text, text + length). A field that holds no number is UNORDERED, and a misfit
 * unless it is empty. `scratch` has room for that text and the longest field, and 32 bytes.
 */
export function matchNumbers(
  marks: usize,
  column: usize,
  accepted: u32,
  reading: usize,
  text: usize,
  length: usize,
  scratch: usize,
): void {
  const number = readNoted(text, text + length, 0);
  const isExact = abs(number) < FIRST_INEXACT;
  const spare = isExact ? scratch : putDigitsKey(scratch, number < 0);
  const isQuick = isExact && isBare(reading);
  const decimal = decimalOf(reading);
  for (let row: usize = 0; row < heldRows; row++) {
    if (byteAt(marks + row) === 0) continue;
    const field = fieldOf(row, column);
    const start = startOf(field);
    const end = endOf(field);
    let value: f64 = NaN;
    if (isQuick && start < end && !isTag(byteAt(start))) value = nearestNumber(start, end, decimal);
    if (start < end && Number.isNaN(value)) value = heldValue(row, column, reading);
    let outcome = <u32>(value < number) | ((<u32>(value === number)) << 1) | ((<u32>(value > number)) << 2);
    if (!isExact && outcome === EQUAL)
      outcome = outcomeOf(
        compareBytes(spare, putDigitsKey(spare, number < 0) - spare, scratch, spare - scratch),
      );
    store<u8>(marks + row, <u32>((select<u32>(outcome, UNORDERED, outcome !== 0) & accepted) !== 0));
  }
  reportMisfits();
}

/**
 * The same with the ISO date in [text, text + length), which stands for `span` milliseconds, or with 0 for one instant.
 * A field that only starts like an ISO date, such as the name of a log file, is compared as text.
 */
export function matchDates(
  marks: usize,
  column: usize,
  accepted: u32,
  reading: usize,
  text: usize,
  length: usize,
  span: f64,
): void {
  const first = readDate(text, text + length, 0);
  const nanoseconds = dateNanoseconds();
  const last = first + max(span - 1, 0);
  for (let row: usize = 0; row < heldRows; row++) {
    if (byteAt(marks + row) === 0) continue;
    const field = fieldOf(row, column);
    const end = endOf(field);
    const at = textStart(startOf(field), end);
    let outcome: u32 = UNORDERED;
    if (!isEmpty(at, end, reading)) {
      const time = readValue(startOf(field), at, end, reading);
      if (time < first) outcome = LESS;
      else if (time > last) outcome = GREATER;
      else if (!Number.isNaN(time)) outcome = span > 0 ? EQUAL : outcomeOf(dateNanoseconds() - nanoseconds);
      else if (startsWithYear(at, end)) outcome = outcomeOf(compareBytes(at, end - at, text, length));
      else noteMisfit(row, column);
    }
    store<u8>(marks + row, <u32>((outcome & accepted) !== 0));
  }
  reportMisfits();
}

/** Copies the rows whose mark is `wanted`, reports their count as ROWS, and returns their length. */
export function pickRows(marks: usize, wanted: u32, list: usize, output: usize): usize {
  // A list first, so that no branch depends on a mark.
  let count: usize = 0;
  for (let row: usize = 0; row < heldRows; row++) {
    store<u32>(list + count * 4, row);
    count += <usize>(byteAt(marks + row) === wanted);
  }
  let out = output;
  for (let index: usize = 0; index < count; index++) {
    const row = <usize>load<u32>(list + index * 4);
    const length = rowStart(row + 1) - rowStart(row);
    copyShort(out, rowStart(row), length);
    out += length;
  }
  report(ROWS, count);
  return out - output;
}

/** The value of a held field, or NaN. One that is neither empty nor a value is noted as a misfit. */
function heldValue(row: usize, column: usize, reading: usize): f64 {
  const field = fieldOf(row, column);
  const end = endOf(field);
  const at = textStart(startOf(field), end);
  if (isEmpty(at, end, reading)) return NaN;
  const value = readValue(startOf(field), at, end, reading);
  if (Number.isNaN(value)) noteMisfit(row, column);
  return value;
}

function outcomeOf(order: i32): u32 {
  return LESS << (<u32>(order >= 0) + <u32>(order > 0));
}

function startsWithYear(at: usize, end: usize): bool {
  const digits = digitAt(at) < 10 && digitAt(at + 1) < 10 && digitAt(at + 2) < 10 && digitAt(at + 3) < 10;
  return digits && end - at >= 4 && (end - at === 4 || byteAt(at + 4) === MINUS);
}
