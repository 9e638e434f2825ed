import { entry } from "../index-cells";
import { REPEAT_BYTES, REPEAT_SLOT_BITS } from "./contract";

const SLOTS: usize = 1 << REPEAT_SLOT_BITS;
/** Sixteen bytes from `KEPT_BYTES + 15 - n` on are a mask for the first n + 1. */
const KEPT_BYTES = memory.data<i64>([-1, -1, 0, 0]);

/**
 * Finds the short fields that have come before, in the `count` columns listed at `columns`. Each column has a table
 * of the latest text for each hash, in slots of 16 bytes that are numbered through all tables and start as zeros.
 * For each row and column, `output` gets the slot that holds the field, or its complement if it did not before.
 * A long field always misses, in the one slot after the tables. A row of less than `width` fields only gets -1s.
 */
export function findRepeats(
  cells: usize,
  starts: usize,
  rows: usize,
  rowCount: usize,
  width: usize,
  columns: usize,
  count: usize,
  tables: usize,
  output: usize,
): void {
  const last = columns + count * 4;
  for (let row: usize = 0; row < rowCount; row++) {
    const first = entry(rows, row);
    const own = starts + first * 4;
    let out = output + row * count * 4;
    if (entry(rows, row + 1) - first < width) {
      for (const end = out + count * 4; out < end; out += 4) store<i32>(out, -1);
      continue;
    }
    let table: usize = 0;
    for (let column = columns; column < last; column += 4) {
      const field = own + entry(column, 0) * 4;
      const start = entry(field, 0);
      const length = entry(field, 1) - start - 1;
      if (length > <usize>REPEAT_BYTES) store<i32>(out, ~(count * SLOTS));
      else {
        // With the byte that ends it, so that a NUL in a text is not taken for the mask's.
        const mask = <usize>15 - length;
        const low = load<u64>(cells + start) & load<u64>(mask, KEPT_BYTES);
        const high = load<u64>(cells + start, 8) & load<u64>(mask, KEPT_BYTES + 8);
        const slot = table + <usize>(((low + high) * 0x9e3779b97f4a7c15) >> (64 - REPEAT_SLOT_BITS));
        const known = tables + slot * 16;
        const isKnown = ((low ^ load<u64>(known)) | (high ^ load<u64>(known, 8))) === 0;
        store<u64>(known, low);
        store<u64>(known, high, 8);
        store<i32>(out, <i32>slot ^ (<i32>isKnown - 1));
      }
      out += 4;
      table += SLOTS;
    }
  }
}
