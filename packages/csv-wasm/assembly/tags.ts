// Finds, reads and removes the tags that contract.ts describes.
import { FIRST_TAG, NO_FIELDS, TAG_DATE, TAG_NULL, TAG_NUMBER } from "./contract";
import { entry } from "./index-cells";
import { storeKept } from "./read/bit-tables";
import { readDate } from "./values/date";
import { nearestNumber } from "./values/number";
import { byteAt, splat } from "./vectors";

/**
 * Removes the tags from [cells, end) in place, and returns the new end. With `keepsNulls`, the tags of nulls and
 * of missing values stay.
 */
export function dropTags(cells: usize, end: usize, keepsNulls: bool): usize {
  const first = splat(FIRST_TAG);
  const count = splat((keepsNulls ? TAG_NULL : NO_FIELDS) - FIRST_TAG);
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
