import { blocksOf, ROWS_COMPARED } from "../header/outline.js";
import { filledCells, hasValue, isLabelled, isOneText, readsAsSentence, usedCells } from "../sample/cells.js";
import { columnKinds } from "../sample/columns.js";
import { isValueKind, kindsOf } from "../sample/kinds.js";
import type { Row } from "../sample/table.js";
import type { Doubt } from "./doubt.js";
import { lineOf, type Sample, shown } from "./sample.js";
import { amountOf, holdsSum } from "./total.js";

const LONGEST_FOOTER = 12;
/** Rules, remarks and counts of rows, as statistics offices and databases write them. */
const NOTE =
  /^\s*(?:[_=-]{4,}|```|[©*#]|\(\d+ \w+(?: \w+)?\)|(?:source|quelle|fuente|notes?|footnotes?|copyright|generated|end of)\b)/i;

const TOTAL = /^\s*(?:(?:grand )?totals?|sum|summe|gesamt\w*):?\s*$/i;

/** How many rows of notes may lie below a total that only its numbers show. */
const NOTES_BELOW_SUM = 3;

/** A doubt about what lies below a table, whose end is the end of the sample. */
export function doubtFooter(sample: Sample): Doubt | undefined {
  const { table, parsedAs, given } = sample;
  const [header] = table.rows;
  if (!sample.isWhole || !parsedAs.hasHeader || given.skipFooter !== undefined || !header) return undefined;
  return doubtNotes(sample, header) ?? doubtEmptyRows(sample);
}

/** A quick look at the last few rows. False means that `doubtFooter` would find nothing there. */
export function mayEndInFooter(rows: readonly Row[], width: number): boolean {
  const last = rows.at(-1);
  const above = rows.slice(0, -1);
  if (!last || above.length === 0) return true;
  const filled = filledCells(last).length;
  const [label = ""] = last.cells;
  if (filled < Math.min(width, 4) || above.every((row) => filledCells(row).length > filled)) return true;
  if (readsAsSentence(last) && filled < width) return true;
  const hasDigit = (text = "") => /\d/.test(text);
  // A row with a date or an id of its own is data.
  if (hasDigit(label) && !/^\p{L}/u.test(label)) return false;
  if (TOTAL.test(label) || above.every(({ cells }) => /^\d/.test(cells[0] as string))) return true;
  return last.cells.some((cell, column) => hasDigit(cell) && mayBeSum(last, above, column, width));
}

/** Whether a number is as large as those above it together. In a narrow table, signs may hide a sum. */
function mayBeSum(last: Row, above: readonly Row[], column: number, width: number): boolean {
  const mark = /,\d\d?\D*$/.test(last.cells[column] as string) ? "," : ".";
  const total = amountOf(last.cells[column], mark);
  if (!total) return false;
  const values = above.map(({ cells }) => amountOf(cells[column], mark) ?? 0);
  if (width <= 3 && values.some((value) => value < 0)) return true;
  return Math.abs(total) >= values.reduce((sum, value) => sum + Math.abs(value), 0) * 0.999;
}

/** Spreadsheets save rows that were once in use. */
function doubtEmptyRows(sample: Sample): Doubt | undefined {
  const { rows } = sample.table;
  const first = rows[rows.findLastIndex((row) => row.cells.length < 2 || row.cells.some(Boolean)) + 1];
  if (!first || first === rows[0] || sample.given.skipEmptyRows !== undefined) return undefined;
  const line = lineOf(sample, first);
  // Empty rows may fill all that is kept of a long input.
  const from =
    sample.unseenRows && first === rows[1]
      ? `Line ${line} and other rows at the end`
      : `From line ${line} on, the rows`;
  return {
    code: "empty-rows",
    line,
    problem: `${from} hold only separators, but are read as rows.`,
    fix: { skipEmptyRows: true },
    effect: "drops the empty rows",
  };
}

/** Notes, balances or totals. */
function doubtNotes(sample: Sample, header: Row): Doubt | undefined {
  const { table, given } = sample;
  const width = usedCells(header);
  const blocks = blocksOf(table);
  const rows = blocks.flat();
  const isShort = (row: Row) =>
    kindsOf(row)[0] === "text" &&
    !/^\s*(?:-|n\/?a)\s*$/i.test(row.cells[0] as string) &&
    (isOneText(row) ? filledCells(row).length < width : isBalance(row) && width > 3);
  const data = rows.slice(sample.unseenRows === undefined ? (given.headerRows ?? 1) : 1);
  const sumRow = data.findLast(
    (row, at) =>
      at >= data.length - 1 - NOTES_BELOW_SUM &&
      data.slice(at + 1).every(isShort) &&
      holdsSum(row, data.slice(0, at), at + (sample.unseenRows ?? 0)),
  );
  const isTotal = (row: Row) => row === sumRow || TOTAL.test(row.cells[0] as string);
  const end = rows.findLastIndex((row) => !isShort(row) && !isTotal(row)) + 1;
  if (width < 2 || end < 2 || rows.length - end > LONGEST_FOOTER) return undefined;

  const isTyped = isValueKind(columnKinds(rows.slice(1, end).slice(-ROWS_COMPARED))[0]);
  const isApart = (row: Row) => blocks.some((block) => block[0] === row);
  // Where rows above have gaps too, a short row is no sign.
  const isSparse = rows.slice(1, end).some((row) => filledCells(row).length < 2);
  const first = rows.slice(end).find((row) => {
    const text = row.cells[0] as string;
    // Among names, `Total` may be one more.
    if (isTotal(row)) return isTyped || row === sumRow;
    if (!isTyped && isSparse) return NOTE.test(text) && /^[\W_]|:/.test(text);
    if (isApart(row) && isBalance(row)) return true;
    if (isTyped && (isApart(row) || /\s/.test(text.trim()))) return true;
    return isApart(row)
      ? NOTE.test(text) || /\s\S+\s|:/.test(text)
      : NOTE.test(text) && /^[\W_]|:/.test(text);
  });
  if (!first) return undefined;
  // Empty rows above the notes go with them.
  const kept = table.rows.indexOf(rows[rows.indexOf(first) - 1] as Row) + 1;
  const footer = table.rows.slice(kept).filter((row) => !given.skipEmptyRows || row.cells.some(Boolean));
  const line = lineOf(sample, first);
  return {
    code: "footer",
    line,
    problem: `Line ${line}, ${shown(sample, first)}, looks like a footer of the table, but is read as a row.`,
    fix: { skipFooter: footer.length },
    effect: "ends the table above it",
  };
}

function isBalance(row: Row): boolean {
  return isLabelled(row) && hasValue(row) && filledCells(row).length === 2;
}
