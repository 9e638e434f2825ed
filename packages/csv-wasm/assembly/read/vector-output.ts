// What the two vector scans make of the rows that they pass, and how they hand them over.
import { ROW_END } from "../contract";
import { writeFive } from "../index-cells";
import { bitsBelowFirst, byteAt } from "../vectors";
import { batch, startRun, watchedWidth } from "./batch";
import { copyChosenRows, rowList } from "./select";
import { cursor, dialect } from "./state";

// A type argument has a scan compiled once for each output: u8 for cells, u16 for nothing but the count of rows,
// and u32 for a list of where fields end, from which the chosen ones are then copied.
export function isCells<Output>(): bool {
  return sizeof<Output>() === 1;
}

export function isFieldEnds<Output>(): bool {
  return sizeof<Output>() === 4;
}

/** Lists the fields that end in the block at `at`, after `list`. */
export function listFields(list: usize, fieldEnds: u64, at: usize): void {
  // Too many entries are cheaper than a loop whose length the processor cannot foresee.
  let bits = fieldEnds;
  let slot = list;
  do {
    bits = writeFive(slot, bits, <u32>at);
    slot += 20;
  } while (bits !== 0);
}

/** Lists, after the first `rows`, which of those entries end a row. */
export function listRows(list: usize, fieldEnds: u64, rowEnds: u64, rows: u32): void {
  let ends = rowEnds;
  let slot = rowList() + <usize>rows * 4;
  do {
    store<u32>(slot, list + 4 + <usize>popcnt(fieldEnds & bitsBelowFirst(ends)) * 4);
    slot += 4;
    ends &= ends - 1;
  } while (ends !== 0);
}

/** Moves the cursor past some whole rows, to `rowStart`. The cells up to `written` include a part of the next row. */
export function commit<Output>(rowStart: usize, written: usize, rows: u32, lines: u32): void {
  if (isFieldEnds<Output>()) cursor.rowOut = copyChosenRows(rows, batch.rows, watchedWidth());
  if (isCells<Output>()) {
    let out = written;
    while (byteAt(out - 1) !== ROW_END) out--;
    cursor.rowOut = out;
  }
  startRun(lines > rows);
  batch.rows += rows;
  cursor.rowStart = rowStart;
  cursor.rows += rows;
  cursor.line += lines;
  cursor.afterCr = byteAt(rowStart - 1) === dialect.cr;
  cursor.afterBom = false;
}

/** Stores the cells of a block in which every separator and LF ends a field. */
export function storePlain(out: usize, a: v128, b: v128, c: v128, d: v128, separator: v128, lf: v128): void {
  v128.store(out, markEnds(a, separator, lf));
  v128.store(out, markEnds(b, separator, lf), 16);
  v128.store(out, markEnds(c, separator, lf), 32);
  v128.store(out, markEnds(d, separator, lf), 48);
}

/** A match is 0xFF, so OR makes ROW_END of it, and adding it once more makes FIELD_END. */
function markEnds(bytes: v128, separator: v128, lf: v128): v128 {
  const separators = i8x16.eq(bytes, separator);
  return i8x16.add(v128.or(v128.or(bytes, i8x16.eq(bytes, lf)), separators), separators);
}
