// The rows that one call gives: what is kept of them, where they came from, and when there are enough.
import {
  CONSUMED,
  MAX_RUNS,
  PRODUCED,
  ROW_BY_ROW,
  ROWS,
  RUN_BYTES,
  SKIP_BLANK_LINES,
  SKIP_BLANKS_IF_WIDE,
  SURPLUS_ROW,
} from "../contract";
import { report } from "../report";
import { choice, endsInValue, selectCells } from "./select";
import { cursor, dialect, has } from "./state";

export namespace batch {
  /** Good rows in this call's output. */
  export let rows: u32 = 0;
  export let maxRows: u32 = 0;
  export let runs: usize = 0;
  export let runCount: u32 = 0;
}

/** The first good rows, which are kept whole, and whose widest is the width of the table. */
export namespace head {
  export let rowsLeft: u32 = 0;
  export let fields: i32 = 0;
  /** The caller counts on the head: its rows share no batch with others, and lose no field. */
  export let standsAlone = false;
}

let rowLimit: u32 = 0;

/**
 * Keeps only the `count` fields listed at `columns`: none for 0, and all for -1. `scratch` holds 8 bytes for each of
 * SELECT_STRETCH, and 4 for each field up to the last chosen. A batch then ends soon after `maxRows` rows.
 */
export function keepFields(columns: usize, count: i32, scratch: usize, maxRows: u32): void {
  choice.columns = columns;
  choice.count = count;
  choice.ends = scratch;
  choice.fields = 0;
  for (let index = 0; index < count; index++) {
    choice.fields = max(choice.fields, <usize>load<u32>(columns + <usize>index * 4) + 1);
  }
  rowLimit = maxRows;
}

export function startBatch(input: usize, cells: usize): void {
  cursor.rowStart = input;
  cursor.rowOut = cells;
  batch.rows = 0;
  batch.runCount = 0;
  choice.surplusRow = 0;
  batch.maxRows = has(ROW_BY_ROW) ? 1 : head.standsAlone && head.rowsLeft > 0 ? head.rowsLeft : rowLimit;
}

export function isBatchFull(): bool {
  return batch.rows >= batch.maxRows || batch.runCount + 2 > <u32>MAX_RUNS;
}

export function reportBatch(input: usize, cells: usize): void {
  report(CONSUMED, cursor.rowStart - input);
  report(PRODUCED, cursor.rowOut - cells);
  report(ROWS, batch.rows);
  report(SURPLUS_ROW, choice.surplusRow);
}

/** Takes the good row whose cells run from the cursor to `end`. */
export function keepRow(end: usize, fields: i32): void {
  if (choice.count < 0 || (head.standsAlone && head.rowsLeft > 0)) cursor.rowOut = end;
  else if (choice.count > 0) {
    const isWider = <usize>fields > watchedWidth();
    if (isWider && choice.surplusRow === 0 && endsInValue(end, fields - head.fields))
      choice.surplusRow = batch.rows + 1;
    cursor.rowOut = selectCells(cursor.rowOut, end);
  }
  batch.rows++;
  if (head.rowsLeft > 0) {
    head.rowsLeft--;
    head.fields = max(head.fields, fields);
    settleBlankLines();
  }
  if (head.rowsLeft === 0 && dialect.fieldsPerRow === 0) dialect.fieldsPerRow = max(head.fields, fields);
}

/** Call it whenever the width of the head changes. */
export function settleBlankLines(): void {
  if (has(SKIP_BLANKS_IF_WIDE) && head.fields > 1) dialect.flags |= SKIP_BLANK_LINES;
}

/** A value beyond this many fields is reported as a surplus. Where the width is fixed, it is a fault instead. */
export function watchedWidth(): usize {
  return head.rowsLeft === 0 && head.fields > 0 && dialect.fieldsPerRow < 0 ? head.fields : i32.MAX_VALUE;
}

/** Notes that a run of rows starts at the cursor. */
export function startRun(spansLines: bool): void {
  const run = batch.runs + <usize>batch.runCount * RUN_BYTES;
  batch.runCount++;
  store<u32>(run, batch.rows);
  store<u32>(run, spansLines ? <u32>cursor.rowStart : 0, 4);
  store<f64>(run, <f64>cursor.line, 8);
}
