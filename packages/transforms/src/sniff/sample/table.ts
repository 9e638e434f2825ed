import type { KnownDialect } from "../dialect.js";
import { type Row, scanRows } from "./scanner.js";

export type { Row };

/** The sample as one candidate dialect reads it, without blank lines and comments. */
export interface Table {
  readonly separator: string;
  readonly quote: string | false;
  readonly rows: readonly Row[];
  /** The commonest number of cells among rows that have several, or else 1. */
  readonly width: number;
}

const LINE_END = /\r\n?|\n/g;
const SEPARATOR_LINE = /^sep=([^"\r\n\x80-\uffff])(?:\r\n?|\n|$)/;

/** The text below a leading `sep=` line and `skipLines` more lines, and the separator that such a line names. */
export function belowSkipped(sample: string, skipLines = 0): { text: string; declared: string | undefined } {
  const declared = SEPARATOR_LINE.exec(sample);
  let start = declared?.[0].length ?? 0;
  for (let line = 0; line < skipLines && start < sample.length; line++) start = nextLine(sample, start);
  return { text: sample.slice(start), declared: declared?.[1] };
}

/** Never fails: a wrong candidate has to show as a poor table. */
export function scanTable(
  text: string,
  separator: string,
  quote: string | false,
  known: KnownDialect,
  isWhole = false,
): Table {
  const rows = scanRows(text, separator, quote, known);
  const last = rows.at(-1);
  // Half a row would count against the right separator.
  if (!isWhole && last?.cut && last.cells.length < (rows.at(-2)?.cells.length ?? 0)) rows.pop();
  return { separator, quote, rows, width: commonestWidth(rows) };
}

/** Whether every row has the same number of cells, two or more. */
export function isRectangle(rows: readonly Row[]): boolean {
  const width = rows[0]?.cells.length ?? 0;
  return width > 1 && rows.every((row) => row.cells.length === width);
}

export function hasStrayQuotes(rows: readonly Row[]): boolean {
  return rows.some((row) => row.strayQuotes > 0);
}

export function hasQuotedCell(row: Row): boolean {
  return row.bare.length < row.cells.length;
}

/** Where the line after the one at `from` starts. */
export function nextLine(text: string, from: number): number {
  LINE_END.lastIndex = from;
  return LINE_END.test(text) ? LINE_END.lastIndex : text.length;
}

function commonestWidth(rows: readonly Row[]): number {
  const counts = new Map<number, number>();
  let best = 1;
  for (const { cells } of rows) {
    if (cells.length === 1) continue;
    const count = (counts.get(cells.length) ?? 0) + 1;
    counts.set(cells.length, count);
    if (count >= (counts.get(best) ?? 0)) best = cells.length;
  }
  return best;
}
