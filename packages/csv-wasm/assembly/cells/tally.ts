import { entry } from "../index-cells";
import { AS_DATE, AS_TEXT, TOO_LARGE } from "../values/contract";
import { lastDigits, lastExponent, nearestNumber, numberTraits } from "../values/number";
import { decimalOf, isBare, isEmpty, readValue, textStart, typeOf } from "../values/reading";
import { addBin, addDigits, binFor } from "./bins";
import { compareBytes, leadingBytes } from "./compare";
import {
  BIN_BYTES,
  BIN_EXPONENT,
  BIN_NEXT,
  TALLY_BYTES,
  TALLY_COUNT,
  TALLY_EMPTY,
  TALLY_FIRST_BIN,
  TALLY_LEAST_RANK,
  TALLY_LEAST_TEXT,
  TALLY_MAX,
  TALLY_MIN,
  TALLY_MOST_RANK,
  TALLY_MOST_TEXT,
  TEXT_LENGTH,
  TEXT_START,
} from "./contract";
import { heap, heapUsed, keepText, openHeap } from "./heap";
import { endOf, fieldOf, heldRows, noteMisfit, reportMisfits, startOf } from "./rows";

/**
 * Adds a column of the held rows to tallies. That of the group in `ids` lies at `tallies + id * stride`.
 * Reports the misfits, and returns how much of the heap is used.
 */
export function tallyColumn(
  column: usize,
  ids: usize,
  tallies: usize,
  stride: usize,
  heapAt: usize,
  used: usize,
  reading: usize,
): usize {
  openHeap(heapAt, used);
  const type = typeOf(reading);
  const isQuick = isBare(reading);
  const decimal = decimalOf(reading);
  for (let row: usize = 0; row < heldRows; row++) {
    const tally = tallies + entry(ids, row) * stride;
    const field = fieldOf(row, column);
    const start = startOf(field);
    const end = endOf(field);
    const at = textStart(start, end);
    if (at === end || (!isQuick && isEmpty(at, end, reading))) {
      increase(tally + TALLY_EMPTY, 1);
      continue;
    }
    increase(tally + TALLY_COUNT, 1);
    // Numbers too, as a later value may show that the column is text.
    widenTexts(tally, at, end - at);
    if (type === AS_TEXT) continue;
    const value =
      isQuick && at === start ? nearestNumber(at, end, decimal) : readValue(start, at, end, reading);
    if (Number.isNaN(value) || (type !== AS_DATE && (numberTraits() & TOO_LARGE) !== 0))
      noteMisfit(row, column);
    else if (value === 0 || type === AS_DATE) {
      const unsigned = value === 0 ? 0 : value;
      widenNumbers(tally, unsigned, unsigned);
      binFor(tally + TALLY_FIRST_BIN, 0);
    } else {
      widenNumbers(tally, value, value);
      addDigits(binFor(tally + TALLY_FIRST_BIN, lastExponent()), lastDigits(), value < 0);
    }
  }
  reportMisfits();
  return heapUsed;
}

/** Adds the tallies of `groups` groups, which have a heap of their own, to those of the groups in `ids`. */
export function mergeTallies(
  others: usize,
  otherHeap: usize,
  groups: usize,
  ids: usize,
  tallies: usize,
  stride: usize,
  heapAt: usize,
  used: usize,
): usize {
  openHeap(heapAt, used);
  for (let group: usize = 0; group < groups; group++) {
    for (let offset: usize = 0; offset < stride; offset += TALLY_BYTES)
      mergeTally(tallies + entry(ids, group) * stride + offset, others + group * stride + offset, otherHeap);
  }
  return heapUsed;
}

/** The most of the heap that merging the tallies in [others, end) can take. */
export function heapToMerge(others: usize, end: usize, otherHeap: usize): usize {
  let bytes: usize = 0;
  for (let other = others; other < end; other += TALLY_BYTES) {
    if (load<f64>(other, TALLY_COUNT) === 0) continue;
    // Each of the two texts may be kept as the least and as the most.
    for (let side: usize = 0; side < 2; side++)
      bytes += load<u32>(otherHeap + entry(other + TALLY_LEAST_TEXT, side), TEXT_LENGTH) * 3 + 32;
    for (let bin = load<u32>(other, TALLY_FIRST_BIN); bin !== 0; bin = load<u32>(otherHeap + bin, BIN_NEXT))
      bytes += BIN_BYTES;
  }
  return bytes;
}

function mergeTally(tally: usize, other: usize, otherHeap: usize): void {
  increase(tally + TALLY_EMPTY, load<f64>(other, TALLY_EMPTY));
  if (load<f64>(other, TALLY_COUNT) === 0) return;
  increase(tally + TALLY_COUNT, load<f64>(other, TALLY_COUNT));
  for (let side: usize = 0; side < 2; side++) {
    const text = otherHeap + entry(other + TALLY_LEAST_TEXT, side);
    widenTexts(tally, text + TEXT_START, load<u32>(text, TEXT_LENGTH));
  }
  let bin = load<u32>(other, TALLY_FIRST_BIN);
  if (bin !== 0) widenNumbers(tally, load<f64>(other, TALLY_MIN), load<f64>(other, TALLY_MAX));
  for (; bin !== 0; bin = load<u32>(otherHeap + bin, BIN_NEXT))
    addBin(binFor(tally + TALLY_FIRST_BIN, load<i32>(otherHeap + bin, BIN_EXPONENT)), otherHeap + bin);
}

function increase(at: usize, by: f64): void {
  store<f64>(at, load<f64>(at) + by);
}

/** Comes before the tally's first bin is made, which is the sign that it has seen a number. */
function widenNumbers(tally: usize, least: f64, most: f64): void {
  const isFirst = load<u32>(tally, TALLY_FIRST_BIN) === 0;
  if (isFirst || least < load<f64>(tally, TALLY_MIN)) store<f64>(tally, least, TALLY_MIN);
  if (isFirst || most > load<f64>(tally, TALLY_MAX)) store<f64>(tally, most, TALLY_MAX);
}

/**
 * A text's rank is its first seven bytes and then its length, up to 8. Ranks are in the order of their texts,
 * and only texts of 8 bytes or more can share one. No rank is 0.
 */
function widenTexts(tally: usize, at: usize, length: usize): void {
  const rank = (leadingBytes(at, length) & ~0xff) | <u64>min(length, 8);
  const mayTie = <u64>(length >= 8);
  if (rank - mayTie < load<u64>(tally, TALLY_LEAST_RANK) || rank + mayTie > load<u64>(tally, TALLY_MOST_RANK))
    replaceTexts(tally, at, length, rank);
}

function replaceTexts(tally: usize, at: usize, length: usize, rank: u64): void {
  const least = load<u64>(tally, TALLY_LEAST_RANK);
  const most = load<u64>(tally, TALLY_MOST_RANK);
  if (
    least === 0 ||
    rank < least ||
    (rank === least && compareWith(tally + TALLY_LEAST_TEXT, at, length) < 0)
  ) {
    store<u64>(tally, rank, TALLY_LEAST_RANK);
    keepText(tally + TALLY_LEAST_TEXT, at, length);
  }
  if (rank > most || (rank === most && compareWith(tally + TALLY_MOST_TEXT, at, length) > 0)) {
    store<u64>(tally, rank, TALLY_MOST_RANK);
    keepText(tally + TALLY_MOST_TEXT, at, length);
  }
}

function compareWith(holder: usize, at: usize, length: usize): i32 {
  const text = heap + load<u32>(holder);
  return compareBytes(at, length, text + TEXT_START, load<u32>(text, TEXT_LENGTH));
}
