// Finds, reads and removes the tags that contract.ts describes.
import { FIELD_END, FIRST_TAG, NO_FIELDS, TAG_BIGINT, TAG_DATE, TAG_NULL, TAG_NUMBER } from "./contract";
import { entry } from "./index-cells";
import { storeKept } from "./read/bit-tables";
import { readDate } from "./values/date";
import { nearestNumber } from "./values/number";
import { COMMA, POINT } from "./values/text";
import { byteAt, equalsAny, firstMarked, SPACE, splat } from "./vectors";

/** Marks a byte that is about to be removed. Neither UTF-8 nor cells use it. */
const GAP: u32 = 0xc0;

/**
 * Removes the tags from [cells, end) in place, and returns the new end. With `keepsNulls`, the tags of nulls and
 * of missing values stay.
 */
export function dropTags(cells: usize, end: usize, keepsNulls: bool): usize {
  return dropBytes(cells, end, FIRST_TAG, keepsNulls ? TAG_NULL : NO_FIELDS);
}

/**
 * Changes the tagged cells in [cells, end) in place, and returns the new end. `usesComma` gives numbers a decimal
 * comma, and `dropsTime` cuts dates off before their time.
 */
export function restyle(cells: usize, end: usize, usesComma: bool, dropsTime: bool): usize {
  const numbers = splat(usesComma ? TAG_NUMBER : GAP);
  const longNumbers = splat(usesComma ? TAG_BIGINT : GAP);
  const dates = splat(dropsTime ? TAG_DATE : GAP);
  let at = cells;
  while (at < end) {
    const bytes = v128.load(at);
    const length = firstMarked(equalsAny(bytes, numbers, longNumbers, dates, dates));
    at += length;
    if (length === 16 || at >= end) continue;
    const isDate = byteAt(at) === TAG_DATE;
    let isTime = false;
    for (; byteAt(at) < <u32>FIELD_END; at++) {
      if (isDate)
        isTime = isTime || (byteAt(at) | 0x20) === 0x74 || byteAt(at) === SPACE; // T
      else if (byteAt(at) === POINT) store<u8>(at, COMMA);
      if (isTime) store<u8>(at, GAP);
    }
  }
  return dropsTime ? dropBytes(cells, end, GAP, GAP + 1) : end;
}

/** Removes the bytes whose values are at least `least` and less than `limit`, and returns the new end. */
function dropBytes(cells: usize, end: usize, least: u32, limit: u32): usize {
  const first = splat(least);
  const count = splat(limit - least);
  let at = cells;
  let out = cells;
  for (; at + 16 <= end; at += 16) {
    const bytes = v128.load(at);
    out = storeKept(out, bytes, i8x16.bitmask(i8x16.ge_u(i8x16.sub(bytes, first), count)));
  }
  const last = v128.load(at);
  const kept = i8x16.bitmask(i8x16.ge_u(i8x16.sub(last, first), count));
  return storeKept(out, last, kept & ((1 << (<i32>(end - at))) - 1));
}

/**
 * For each indexed row whose field `column` is tagged as a number or a date, writes its value as a double. That is
 * NaN where the text is left to JavaScript. The doubles of the other rows stay as they are.
 */
export function readTagged(
  cells: usize,
  starts: usize,
  rows: usize,
  rowCount: usize,
  column: usize,
  output: usize,
): void {
  for (let row: usize = 0; row < rowCount; row++) {
    const field = entry(rows, row) + column;
    if (field >= entry(rows, row + 1)) continue;
    const at = cells + entry(starts, field);
    const end = cells + entry(starts, field + 1) - 1;
    if (byteAt(at) === TAG_NUMBER) store<f64>(output + row * 8, nearestNumber(at + 1, end, 0));
    else if (byteAt(at) === TAG_DATE) store<f64>(output + row * 8, readDate(at + 1, end, 0));
  }
}
