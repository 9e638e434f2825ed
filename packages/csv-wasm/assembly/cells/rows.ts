import { AT_FIELD, AT_ROW, FIRST_TAG, FOUND, NO_FIELDS } from "../contract";
import { entry } from "../index-cells";
import { report } from "../report";
import { byteAt } from "../vectors";

let cells: usize = 0;
let starts: usize = 0;
let rows: usize = 0;
export let heldRows: usize = 0;

/** Two entries of `starts` that make an empty field. */
const LACKING = memory.data<u32>([0, 1]);

/** Names the rows that the other kernels work on, and the lists that `indexCells` made of them. */
export function holdRows(at: usize, startList: usize, rowList: usize, count: usize): void {
  cells = at;
  starts = startList;
  rows = rowList;
  heldRows = count;
}

/** A field, for `startOf` and `lengthOf`. One that the row lacks is empty. */
export function fieldOf(row: usize, column: usize): usize {
  const number = entry(rows, row) + column;
  const field = select<usize>(starts + number * 4, LACKING, number < entry(rows, row + 1));
  return column === 0 && byteAt(startOf(field)) === NO_FIELDS ? LACKING : field;
}

export function startOf(field: usize): usize {
  return cells + entry(field, 0);
}

export function lengthOf(field: usize): usize {
  return entry(field, 1) - 1 - entry(field, 0);
}

export function endOf(field: usize): usize {
  return cells + entry(field, 1) - 1;
}

export function rowStart(row: usize): usize {
  return cells + entry(starts, entry(rows, row));
}

export function widthOf(row: usize): usize {
  return entry(rows, row + 1) - entry(rows, row);
}

/** The first row that has a value past its first `width` fields, or -1. */
export function firstWiderRow(width: usize): i32 {
  for (let row: usize = 0; row < heldRows; row++) {
    if (widthOf(row) <= width) continue;
    const first = cells + entry(starts, entry(rows, row) + width);
    for (let at = first; at < rowStart(row + 1); at++) if (byteAt(at) < <u32>FIRST_TAG) return <i32>row;
  }
  return -1;
}

let misfits: u32 = 0;

/** Counts a value that is not a number, and reports the place of the first. */
export function noteMisfit(row: usize, column: usize): void {
  if (misfits++ !== 0) return;
  report(AT_ROW, row);
  report(AT_FIELD, column);
}

/** Reports the count as FOUND, and starts it again. */
export function reportMisfits(): void {
  report(FOUND, misfits);
  misfits = 0;
}
