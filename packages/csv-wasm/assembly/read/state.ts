import { AT_FIELD, AT_LINE, AT_ROW, CONSUMED, EXPECTED, FOUND, PRODUCED, ROWS } from "../contract";
import { report } from "../report";

export const MAX_COMMENT_BYTES = 16;
export const COMMENT = memory.data(MAX_COMMENT_BYTES);

/** The reader's options. */
export namespace dialect {
  export let separator: u32 = 0;
  export let quote: u32 = 0;
  export let escapeMark: u32 = 0;
  /** The two bytes that end a row. The pair `cr lf` ends one row. */
  export let lf: u32 = 0;
  export let cr: u32 = 0;
  export let commentLength: usize = 0;
  export let flags: i32 = 0;
  /** -1 for any, or 0 until the first row sets it. */
  export let fieldsPerRow: i32 = 0;
  export let maxRowBytes: usize = 0;
}

/** How far the input has been read. Everything before `rowStart` is done with. */
export namespace cursor {
  export let rowStart: usize = 0;
  /** Where the cells of the row at `rowStart` go. */
  export let rowOut: usize = 0;
  /** Finished rows, bad ones included. */
  export let rows: u64 = 0;
  /** Good rows in this call's output. */
  export let batchRows: u32 = 0;
  /** The number of the line that `rowStart` is on. */
  export let line: u64 = 0;
  /** The last row ended at a CR, so an LF that comes next belongs to it. */
  export let afterCr = false;
}

export function has(flag: i32): bool {
  return (dialect.flags & flag) !== 0;
}

export function startBatch(input: usize, cells: usize): void {
  cursor.rowStart = input;
  cursor.rowOut = cells;
  cursor.batchRows = 0;
}

export function reportBatch(input: usize, cells: usize): void {
  report(CONSUMED, cursor.rowStart - input);
  report(PRODUCED, cursor.rowOut - cells);
  report(ROWS, cursor.batchRows);
}

/** Records the place of a fault in the current row. */
export function reportPlace(line: u64, field: i32, found: u64): void {
  report(AT_ROW, cursor.rows + 1);
  report(AT_LINE, line);
  report(AT_FIELD, field);
  report(FOUND, found);
  report(EXPECTED, max(dialect.fieldsPerRow, 0));
}
