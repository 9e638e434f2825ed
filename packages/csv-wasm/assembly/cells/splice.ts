// Makes new rows of the held ones, for steps in which JavaScript decides the values or the rows.
import { FIELD_END, NO_FIELDS, ROW_END } from "../contract";
import { entry } from "../index-cells";
import { byteAt, copyShort, firstMarked, splat } from "../vectors";
import { endOf, fieldOf, rowStart, startOf, widthOf } from "./rows";

/**
 * Copies `rowCount` held rows from `firstRow` on, each cut or filled up to `width` fields. Each row takes one row of
 * the cells at `values`. Its first `replaced` cells go in place of the columns that `columns` lists in rising order,
 * and any others go after the row. Returns the length of the output.
 */
export function spliceRows(
  firstRow: usize,
  rowCount: usize,
  width: usize,
  columns: usize,
  replaced: usize,
  values: usize,
  output: usize,
): usize {
  let out = output;
  let value = values;
  for (let row = firstRow; row < firstRow + rowCount; row++) {
    let next: usize = 0;
    for (let index: usize = 0; index < replaced; index++) {
      const column = entry(columns, index);
      out = copyFields(row, next, column, out);
      const length = copyUntil(value, FIELD_END, out);
      value += length + 1;
      out += length;
      store<u8>(out++, FIELD_END);
      next = column + 1;
    }
    if (next > 0 || widthOf(row) !== width || byteAt(rowStart(row)) === NO_FIELDS)
      out = copyFields(row, next, width, out);
    else {
      const length = rowStart(row + 1) - rowStart(row);
      copyShort(out, rowStart(row), length);
      out += length;
      store<u8>(out - 1, FIELD_END);
    }
    if (replaced === 0 || byteAt(value - 1) !== ROW_END) {
      const length = copyUntil(value, ROW_END, out) + 1;
      value += length;
      out += length;
    }
    store<u8>(out - 1, ROW_END);
  }
  return out - output;
}

/** Copies the `count` held rows that `list` names. Returns the length of the output. */
export function copyRows(list: usize, count: usize, output: usize): usize {
  let out = output;
  for (let index: usize = 0; index < count; index++) {
    const row = entry(list, index);
    const length = rowStart(row + 1) - rowStart(row);
    copyShort(out, rowStart(row), length);
    out += length;
  }
  return out - output;
}

/** Copies the fields from `first` up to `end`, each with FIELD_END after it. One that the row lacks is empty. */
function copyFields(row: usize, first: usize, end: usize, output: usize): usize {
  const present: usize = byteAt(rowStart(row)) === NO_FIELDS ? 0 : min(widthOf(row), end);
  let out = output;
  if (first < present) {
    const start = startOf(fieldOf(row, first));
    const length = endOf(fieldOf(row, present - 1)) - start;
    copyShort(out, start, length);
    out += length;
    store<u8>(out++, FIELD_END);
  }
  for (let column = max(first, present); column < end; column++) store<u8>(out++, FIELD_END);
  return out;
}

/** Copies up to the first end of a cell, or with ROW_END up to that of the row. Returns the length. */
function copyUntil(from: usize, end: u32, output: usize): usize {
  let done: usize = 0;
  let length: usize = 16;
  while (length === 16) {
    const bytes = v128.load(from + done);
    v128.store(output + done, bytes);
    length = firstMarked(i8x16.ge_u(bytes, splat(end)));
    done += length;
  }
  return done;
}
