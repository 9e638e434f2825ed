// Counts and exact sums of a column of the held rows. The figure of the group in `ids` lies at `figures + id * stride`.
import { addBin, addDigits, binFor } from "../cells/bins";
import { BIN_EXPONENT, BIN_NEXT } from "../cells/contract";
import { heapUsed, openHeap } from "../cells/heap";
import { endOf, fieldOf, heldRows, noteMisfit, reportMisfits, startOf } from "../cells/rows";
import { TAG_BOOLEAN } from "../contract";
import { entry } from "../index-cells";
import { TOO_LARGE } from "../values/contract";
import { lastDigits, lastExponent, nearestNumber, numberTraits } from "../values/number";
import { decimalOf, isBare, isEmpty, readValue, textStart } from "../values/reading";
import { byteAt } from "../vectors";
import { FIGURE_HEAP, FIGURE_VALUE } from "./contract";

const ZERO_AND_ONE = memory.data<u8>([0x30, 0x31]);
const LETTER_T: u32 = 0x74;

/** Counts the values that are not empty. */
export function countColumn(column: usize, reading: usize, ids: usize, figures: usize, stride: usize): void {
  for (let row: usize = 0; row < heldRows; row++)
    if (hasValue(row, column, reading)) increase(figures + entry(ids, row) * stride, 1);
}

/** Counts the numbers and adds them to their bins. Reports the misfits, and returns how much of the heap is used. */
export function sumColumn(
  column: usize,
  reading: usize,
  ids: usize,
  figures: usize,
  stride: usize,
  heapAt: usize,
  used: usize,
): usize {
  openHeap(heapAt, used);
  const isQuick = isBare(reading);
  for (let row: usize = 0; row < heldRows; row++) {
    const value = numberIn(row, column, reading, isQuick);
    if (Number.isNaN(value)) continue;
    // A bin takes 19 digits of a number, so the sum of longer integers would look exact and not be.
    if ((numberTraits() & TOO_LARGE) !== 0 && lastExponent() > 0) {
      noteMisfit(row, column);
      continue;
    }
    const figure = figures + entry(ids, row) * stride;
    increase(figure, 1);
    if (value !== 0) addDigits(binFor(figure + FIGURE_HEAP, lastExponent()), lastDigits(), value < 0);
  }
  reportMisfits();
  return heapUsed;
}

/** Adds the counts and sums of `groups` groups, which have a heap of their own, to those of the groups in `ids`. */
export function mergeSums(
  others: usize,
  otherHeap: usize,
  groups: usize,
  ids: usize,
  figures: usize,
  stride: usize,
  heapAt: usize,
  used: usize,
): usize {
  openHeap(heapAt, used);
  for (let group: usize = 0; group < groups; group++) {
    const other = others + group * stride;
    const figure = figures + entry(ids, group) * stride;
    increase(figure, load<f64>(other, FIGURE_VALUE));
    for (let bin = load<u32>(other, FIGURE_HEAP); bin !== 0; bin = load<u32>(otherHeap + bin, BIN_NEXT))
      addBin(binFor(figure + FIGURE_HEAP, load<i32>(otherHeap + bin, BIN_EXPONENT)), otherHeap + bin);
  }
  return heapUsed;
}

/** Writes a double for each row, which is NaN where it has no number. Reports the misfits. */
export function listNumbers(column: usize, reading: usize, output: usize): void {
  const isQuick = isBare(reading);
  for (let row: usize = 0; row < heldRows; row++)
    store<f64>(output + row * 8, numberIn(row, column, reading, isQuick));
  reportMisfits();
}

/** Writes a byte for each row: 1 if it has a value, and else 0. */
export function listPresence(column: usize, reading: usize, output: usize): void {
  for (let row: usize = 0; row < heldRows; row++) store<u8>(output + row, hasValue(row, column, reading));
}

function hasValue(row: usize, column: usize, reading: usize): bool {
  const field = fieldOf(row, column);
  return !isEmpty(textStart(startOf(field), endOf(field)), endOf(field), reading);
}

/** A boolean is 0 or 1. NaN stands for an empty value, or for one that is noted as a misfit. */
function numberIn(row: usize, column: usize, reading: usize, isQuick: bool): f64 {
  const field = fieldOf(row, column);
  const start = startOf(field);
  const end = endOf(field);
  const at = textStart(start, end);
  if (at === end || (!isQuick && isEmpty(at, end, reading))) return NaN;
  let value: f64;
  if (isQuick && at === start) value = nearestNumber(at, end, decimalOf(reading));
  else if (byteAt(start) === <u32>TAG_BOOLEAN) {
    const digit = ZERO_AND_ONE + <usize>(byteAt(at) === LETTER_T);
    value = nearestNumber(digit, digit + 1, 0);
  } else value = readValue(start, at, end, reading);
  if (abs(value) < Infinity) return value;
  noteMisfit(row, column);
  return NaN;
}

function increase(figure: usize, by: f64): void {
  store<f64>(figure, load<f64>(figure, FIGURE_VALUE) + by, FIGURE_VALUE);
}
