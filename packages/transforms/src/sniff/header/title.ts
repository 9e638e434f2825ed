import {
  filledCells,
  hasValue,
  isOneText,
  isPhrase,
  namesValues,
  readsAsSentence,
  usedCells,
} from "../sample/cells.js";
import { isValue, kindOf } from "../sample/kinds.js";
import { isRectangle, type Row, type Table } from "../sample/table.js";
import { isLabel, isPlaceholder } from "../sample/words.js";
import { findHeads, mainHead } from "./outline.js";
import { isPreamble, isTable } from "./preamble.js";

/** How many rows below a would-be header are compared with it. */
const ROWS_COMPARED = 10;

/** Choosing a separator asks several times about each table. */
const headers = new WeakMap<Table, number>();

/**
 * The index of the header among the rows. Skipping a row loses it, so this is 0 unless the rows above
 * look like a title and the row itself looks like a header.
 */
export function findHeader(table: Table): number {
  if (table.width === 1 || opensPlainly(table.rows)) return 0;
  let index = headers.get(table);
  if (index === undefined) {
    const head = mainHead(findHeads(table));
    const isBelow = head && head.above.length > 0 && isPreamble(head);
    index = isBelow ? table.rows.indexOf(head.rows[0] as Row) : belowTitle(table);
    headers.set(table, index);
  }
  return index;
}

/** Where a header of `size` rows starts. Its upper rows may have passed for a title, as `Sales,,` does. */
export function findTallHeader(table: Table, size: number): number {
  const { rows } = table;
  let index = findHeader(table);
  if (index === 0) return 0;
  const width = rows[index]?.cells.length;
  const values = rows.findIndex((row, at) => at > index && hasValue(row));
  const head = findHeads(table).find((each) => each.rows[0] === rows[index]);
  const end = Math.max(values, index + (head?.rows.length ?? 1));
  const joins = (row: Row, next: Row) =>
    usedCells(row) > 0 && !standsApart([row], next) && (values > 0 || row.cells.length === width);
  while (index > 0 && end - index < size && joins(rows[index - 1] as Row, rows[index] as Row)) index--;
  return index;
}

/** Most files: a full first row, above rows of its width with no line between them. */
function opensPlainly(rows: readonly Row[]): boolean {
  const [first] = rows as [Row];
  if (first.cells.some((cell) => cell === "" || cell[0] === " " || cell[0] === "#")) return false;
  if (rows.length > 2 && first.cells.length < 4 && isLabel(first.cells[0])) return false;
  return isRectangle(rows) && (rows.at(-1) as Row).line - first.line === rows.length - 1;
}

/** The first row that can be no title, if it and the rows above it look the part. */
function belowTitle(table: Table): number {
  const { rows } = table;
  const width = usedWidth(rows);
  const index = rows.findIndex((row) => !couldBeTitle(row, width));
  if (index <= 0) return 0;
  const header = rows[index] as Row;
  const title = rows.slice(0, index);
  const below = rows.slice(index + 1, index + 1 + ROWS_COMPARED);
  if (!couldBeHeader(header, below) || !spansRows(header, below)) return 0;

  const written = title.filter((row) => filledCells(row).length > 0);
  const typed = namesValues(header, below);
  const apart = standsApart(written, header);
  if (written.some((row) => !isOneText(row))) {
    const narrow = written.every((row) => filledCells(row).length * 2 < width);
    return typed && (apart || narrow) && !isTable(written) ? index : 0;
  }
  if (typed || apart) return index;
  return below.length > 0 && !readsAsSentence(header) && written.some(isPhrase) ? index : 0;
}

/** Whether an empty row lies between the title and the header. */
export function standsApart(title: readonly Row[], header: Row): boolean {
  const last = title.at(-1);
  return last === undefined || header.line - last.line > last.breaks + 1;
}

/** The width of the table without the empty columns that spreadsheets leave on its right. */
function usedWidth(rows: readonly Row[]): number {
  const widths = rows.map(usedCells);
  const several = widths.filter((width) => width > 1).sort((a, b) => a - b);
  // The upper quartile: a long preamble must not lower it, nor one overlong row raise it.
  return several[Math.floor(several.length * 0.75)] ?? 1;
}

function couldBeTitle(row: Row, width: number): boolean {
  const filled = filledCells(row);
  if (filled.length === 0) return true;
  if (isValue(filled[0])) return false;
  const startsAtLeft = row.cells[0] === filled[0];
  // In two columns, `,name` is a header above an unnamed index.
  if (filled.length === 1) return startsAtLeft || width > 2;
  if (isOneText(row) && (filled.length < width || row.cells[0]?.startsWith("# "))) return true;
  // A label and its value, as in `Account;12345`.
  const packed = filled.every((cell, column) => row.cells[column] === cell);
  return packed && filled.length < width && (filled.length === 2 || filled.length * 2 < width);
}

function couldBeHeader(row: Row, below: readonly Row[]): boolean {
  const names = filledCells(row);
  if (names.length < 2 || names.every(isPlaceholder) || new Set(names).size * 4 < names.length * 3)
    return false;
  return row.cells.every((name, column) => {
    const kind = kindOf(name);
    if (kind === "empty") return true;
    if (kind === "text") return below.every(({ cells }) => cells[column] !== name);
    return kind !== "number" && below.length > 0 && kindOf(below[0]?.cells[column]) !== kind;
  });
}

/** Whether most rows below have the header's width, give or take a separator at the end. */
function spansRows(header: Row, below: readonly Row[]): boolean {
  const alike = below.filter(
    ({ cells }) => Math.abs(cells.length - header.cells.length) <= 1 && cells.length > 1,
  );
  return alike.length * 2 >= below.length;
}
