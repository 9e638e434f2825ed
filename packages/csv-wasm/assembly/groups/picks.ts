// Keeps one cell, or one row, for each group. The figure of the group in `ids` lies at `figures + id * stride`.
import { compareBytes } from "../cells/compare";
import { TEXT_LENGTH, TEXT_START } from "../cells/contract";
import { heap, heapUsed, keepText, openHeap } from "../cells/heap";
import { endOf, fieldOf, heldRows, noteMisfit, reportMisfits, rowStart, startOf } from "../cells/rows";
import { TAG_BIGINT, TAG_NUMBER } from "../contract";
import { entry } from "../index-cells";
import { AS_DATE, AS_TEXT, INTEGER } from "../values/contract";
import { numberTraits, writeNumber } from "../values/number";
import { isEmpty, numberText, readValue, textStart, typeOf } from "../values/reading";
import { digitAt, MINUS } from "../values/text";
import { byteAt } from "../vectors";
import { FIGURE_BYTES, FIGURE_HEAP, FIGURE_VALUE, KEEPS_FIRST, KEEPS_LAST, KEEPS_LEAST } from "./contract";

const MAX_SAFE_INTEGER: f64 = 9007199254740991;

/**
 * Offers each value of a column of the held rows to its group. A number is kept as a tagged one, which is written to
 * `scratch` first. Any other cell is kept as it is. Reports the misfits, and returns how much of the heap is used.
 */
export function pickColumn(
  kind: i32,
  column: usize,
  reading: usize,
  ids: usize,
  figures: usize,
  stride: usize,
  heapAt: usize,
  used: usize,
  scratch: usize,
): usize {
  openHeap(heapAt, used);
  const type = typeOf(reading);
  for (let row: usize = 0; row < heldRows; row++) {
    const field = fieldOf(row, column);
    let start = startOf(field);
    let end = endOf(field);
    const at = textStart(start, end);
    if (isEmpty(at, end, reading)) continue;
    const figure = figures + entry(ids, row) * stride;
    const value = type === AS_TEXT ? 0 : readValue(start, at, end, reading);
    if (Number.isNaN(value)) {
      noteMisfit(row, column);
      continue;
    }
    if (type !== AS_TEXT && !mayWin(kind, figure, value)) continue;
    if (type !== AS_TEXT && type !== AS_DATE && at === start) {
      const isLong = (numberTraits() & INTEGER) !== 0 && abs(value) > MAX_SAFE_INTEGER;
      store<u8>(scratch, isLong ? TAG_BIGINT : TAG_NUMBER);
      start = scratch;
      end = writeNumber(numberText.at, numberText.end, numberText.decimal, scratch + 1);
    }
    offer(kind, type, figure, value, start, end);
  }
  reportMisfits();
  return heapUsed;
}

/** Offers the kept cells of `groups` groups, which have a heap of their own, to the groups in `ids`. */
export function mergePicks(
  kind: i32,
  reading: usize,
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
    if (load<u32>(other, FIGURE_HEAP) === 0) continue;
    const text = otherHeap + load<u32>(other, FIGURE_HEAP);
    const start = text + TEXT_START;
    const figure = figures + entry(ids, group) * stride;
    const value = load<f64>(other, FIGURE_VALUE);
    offer(kind, typeOf(reading), figure, value, start, start + load<u32>(text, TEXT_LENGTH));
  }
  return heapUsed;
}

/**
 * Keeps each held row in the figure that `ids` names, in place of the row before it, unless that id is negative.
 * The rows get the positions from `position` on. Returns how much of the heap is used.
 */
export function keepRows(ids: usize, position: f64, figures: usize, heapAt: usize, used: usize): usize {
  openHeap(heapAt, used);
  for (let row: usize = 0; row < heldRows; row++) {
    if (<i32>entry(ids, row) < 0) continue;
    const figure = figures + entry(ids, row) * FIGURE_BYTES;
    store<f64>(figure, position + <f64>row, FIGURE_VALUE);
    keepText(figure + FIGURE_HEAP, rowStart(row), rowStart(row + 1) - rowStart(row));
  }
  return heapUsed;
}

function mayWin(kind: i32, figure: usize, value: f64): bool {
  const kept = load<f64>(figure, FIGURE_VALUE);
  return load<u32>(figure, FIGURE_HEAP) === 0 || (kind === KEEPS_LEAST ? value <= kept : value >= kept);
}

/** Of two equal cells the earlier one stays. */
function offer(kind: i32, type: i32, figure: usize, value: f64, start: usize, end: usize): void {
  const offset = load<u32>(figure, FIGURE_HEAP);
  if (offset !== 0 && kind !== KEEPS_LAST) {
    if (kind === KEEPS_FIRST) return;
    const kept = load<f64>(figure, FIGURE_VALUE);
    const keptStart = heap + offset + TEXT_START;
    const keptEnd = keptStart + load<u32>(heap + offset, TEXT_LENGTH);
    let order = <i32>(value > kept) - <i32>(value < kept);
    if (type === AS_TEXT) order = compareTexts(start, end, keptStart, keptEnd);
    else if (order === 0 && abs(value) > MAX_SAFE_INTEGER)
      order = compareDigits(start, end, keptStart, keptEnd);
    if (kind === KEEPS_LEAST ? order >= 0 : order <= 0) return;
  }
  store<f64>(figure, value, FIGURE_VALUE);
  keepText(figure + FIGURE_HEAP, start, end - start);
}

function compareTexts(one: usize, oneEnd: usize, other: usize, otherEnd: usize): i32 {
  const a = textStart(one, oneEnd);
  const b = textStart(other, otherEnd);
  return compareBytes(a, oneEnd - a, b, otherEnd - b);
}

/** The order of two tagged numbers that round to the same double. Only plain digits can be told apart. */
function compareDigits(one: usize, oneEnd: usize, other: usize, otherEnd: usize): i32 {
  if (!isDigits(one + 2, oneEnd) || !isDigits(other + 2, otherEnd)) return 0;
  const longer = <i32>(oneEnd - one) - <i32>(otherEnd - other);
  const order = longer !== 0 ? longer : compareTexts(one, oneEnd, other, otherEnd);
  return byteAt(one + 1) === MINUS ? -order : order;
}

function isDigits(start: usize, end: usize): bool {
  for (let at = start; at < end; at++) if (digitAt(at) > 9) return false;
  return true;
}
