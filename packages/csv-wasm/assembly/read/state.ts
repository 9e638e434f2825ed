import { AT_FIELD, AT_LINE, AT_ROW, EXPECTED, FOUND } from "../contract";
import { report } from "../report";

/** The reader's options. */
export namespace dialect {
  /** The separator's first byte, and all its bytes. */
  export let separator: u32 = 0;
  export let separatorText: usize = 0;
  export let separatorLength: usize = 0;
  export let quote: u32 = 0;
  export let escapeMark: u32 = 0;
  /** The two bytes that end a row. The pair `cr lf` ends one row. */
  export let lf: u32 = 0;
  export let cr: u32 = 0;
  /** One more byte that may end a field: a tab among white space, or MySQL's CR before an LF. */
  export let otherEnd: u32 = 0;
  export let comment: usize = 0;
  export let commentLength: usize = 0;
  export let flags: i32 = 0;
  /** -1 for any, or 0 until the head sets it. */
  export let fieldsPerRow: i32 = 0;
  export let maxFields: i32 = 0;
  export let maxRowBytes: usize = 0;
}

/** How far the input has been read. Everything before `rowStart` is done with. */
export namespace cursor {
  export let rowStart: usize = 0;
  /** Where the cells of the row at `rowStart` go. */
  export let rowOut: usize = 0;
  /** Finished rows, bad ones included. */
  export let rows: u64 = 0;
  /** The number of the line that `rowStart` is on. */
  export let line: u64 = 0;
  /** The last row ended at a CR, so an LF that comes next belongs to it. */
  export let afterCr = false;
  /** The line's one byte-order mark is gone already. */
  export let afterBom = false;
}

export function has(flag: i32): bool {
  return (dialect.flags & flag) !== 0;
}

/** Records the place of a fault in the current row. */
export function reportPlace(line: u64, field: i32, found: u64): void {
  report(AT_ROW, cursor.rows + 1);
  report(AT_LINE, line);
  report(AT_FIELD, field);
  report(FOUND, found);
  report(EXPECTED, max(dialect.fieldsPerRow, 0));
}
