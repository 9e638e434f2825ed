import { filledCells, isOneText, startsLowerCase, usedCells } from "./cells.js";
import { columnKinds, type Fit, fitOf } from "./columns.js";
import { isValue, isValueKind, kindsOf } from "./kinds.js";
import type { Row, Table } from "./table.js";
import { isColumnName, isLabel, isPlaceholder, isUnit } from "./words.js";

/** Rows with no blank line and no empty row between them. */
export type Block = readonly Row[];

/** A place at which a table may start. */
export interface Head {
  /** The rows of its header. */
  readonly rows: readonly Row[];
  /** The rows from there to the next head. */
  readonly body: readonly Row[];
  /** The rows above it that are not empty. */
  readonly above: readonly Row[];
  readonly width: number;
  /** Whether a blank line or an empty row lies just above it. */
  readonly apart: boolean;
  /** Whether it names columns of numbers or dates, or has the usual names. */
  readonly evident: boolean;
}

/** How many rows below a would-be header are compared with it. */
export const ROWS_COMPARED = 12;
const MOST_HEADER_ROWS = 5;

/** The table's rows that are not empty, in blocks. Where every other line is blank, those lines part nothing. */
export function blocksOf({ rows }: Table): Block[] {
  const gapAbove = (index: number) => {
    const [previous, row] = [rows[index - 1] as Row, rows[index] as Row];
    return row.line - previous.line - previous.breaks - 1;
  };
  const spacing = rows.length > 2 && rows.every((_, index) => index === 0 || gapAbove(index) > 0) ? 1 : 0;
  const blocks: Row[][] = [[]];
  rows.forEach((row, index) => {
    const isEmpty = usedCells(row) === 0;
    if (isEmpty || (index > 0 && gapAbove(index) > spacing)) blocks.push([]);
    if (!isEmpty) blocks.at(-1)?.push(row);
  });
  return blocks.filter((block) => block.length > 0);
}

/** Each place at which a header could stand, from the top down. */
export function findHeads(table: Table): Head[] {
  const blocks = blocksOf(table);
  const rows = blocks.flat();
  const starts = new Set(blocks.map((block) => block[0]));
  const found: { at: number; size: number; evident: boolean }[] = [];
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at] as Row;
    const apart = starts.has(row);
    if (!apart && !breaksPattern(rows[at - 1] as Row, row, at)) continue;
    if (!couldBeNames(row)) continue;
    const next = rows.slice(at + 1, at + MOST_HEADER_ROWS + ROWS_COMPARED);
    // A blank line may lie below a header, but a later one may end its table.
    const end = next.findIndex(
      (other, index) => index > 0 && starts.has(other) && hasValue(next[index - 1] as Row),
    );
    const head = judge(row, end < 0 ? next : next.slice(0, end), starts.has(next[0]));
    if (!head) continue;
    if (at > 0 && !head.evident && !outgrows(row, rows.slice(0, at))) continue;
    if (!apart && !head.strong && continuesTable(rows[at - 1] as Row, row)) continue;
    found.push({ at, ...head });
    at += head.size - 1;
  }
  return found.map(({ at, size, evident }, index) => {
    const own = rows.slice(at, at + size);
    return {
      rows: own,
      body: rows.slice(at + size, found[index + 1]?.at),
      above: rows.slice(0, at),
      width: Math.max(...own.map(usedCells)),
      apart: at > 0 && starts.has(own[0]),
      evident,
    };
  });
}

/** The head of the file's chief table: a short one above a wider or much longer one is a summary. */
export function mainHead(heads: readonly Head[]): Head | undefined {
  let main = heads[0];
  for (const head of heads) {
    const { width, body } = main as Head;
    const isWider = head.width > width && body.length <= Math.max(ROWS_COMPARED, head.body.length);
    if (isWider || head.body.length > body.length || looksLikeLabels(main as Head)) main = head;
  }
  return main;
}

export function hasValue(row: Row): boolean {
  return kindsOf(row).some(isValueKind);
}

/** Whether a row is a label and a fact or two, as in `Account;12345`. */
export function isLabelled(row: Row): boolean {
  return isLabel(row.cells[0]) && filledCells(row).length <= 3;
}

function looksLikeLabels({ rows, body }: Head): boolean {
  const all = [...rows, ...body];
  return all.every((row) => filledCells(row).length <= 3) && all.filter(isLabelled).length > 1;
}

/** A quick test, which spares most rows of a table the full one: a header differs from the row above it. */
function breaksPattern(previous: Row, row: Row, index: number): boolean {
  if (index < MOST_HEADER_ROWS || usedCells(previous) !== usedCells(row) || isLabel(previous.cells[0]))
    return true;
  return !hasValue(row) && (hasValue(previous) || row.cells.length === 2 || isOneText(previous));
}

function couldBeNames(row: Row): boolean {
  const names = filledCells(row);
  if (names.length < 2 || /^#+\s/.test(row.cells[0] ?? "") || /:\s*$/.test(row.cells[0] ?? "")) return false;
  return !names.every(isPlaceholder) || names.includes("x");
}

function judge(first: Row, next: readonly Row[], isLoose: boolean) {
  const start = next.findIndex(hasValue);
  const data = start < 0 || start >= MOST_HEADER_ROWS ? next : next.slice(start);
  const kinds = columnKinds(data);
  const fitAt = (row: Row) =>
    fitOf(
      row,
      data.filter((other) => other.line > row.line),
      kinds,
    );
  const rows = [first];
  for (const row of next.slice(0, Math.min(next.length, MOST_HEADER_ROWS) - 1)) {
    if (!continuesHeader(rows, row, fitAt(row), next.slice(rows.length))) break;
    if (isLoose && !filledCells(row).every(isUnit)) break;
    rows.push(row);
  }
  const body = next.slice(rows.length - 1);
  const fits = rows.map((row) => fitOf(row, body));
  // A scope numbers its channels, above their units.
  const hasUnits = rows.length > 1 && filledCells(rows[1] as Row).every(isUnit) && !isValue(first.cells[0]);
  if ((!hasUnits && fits.some((fit) => fit.values > fit.names.length)) || !spans(rows, body))
    return undefined;

  const names = filledCells(rows.at(-1) as Row);
  const named = Math.max(
    ...fits.map((fit) => new Set(fit.names.filter((name) => !isStandIn(name))).size + fit.headings),
  );
  const valued = columnKinds(body).filter(isValueKind).length;
  const recurs = (name: string, column: number) =>
    name !== "" && body.some((row) => row.cells[column] === name);
  if (named === 0 && (hasValue(first) || first.cells.some(recurs))) return undefined;
  const usual = names.filter(isColumnName).length;
  const isUsual = usual > 1 && usual * 3 >= names.length;
  // One year among other numbers, or one word, may well be a value.
  const strong = isUsual || (named > 1 && named * 2 > valued && !first.cells.some(recurs));
  const isTyped = named > 0 && fits.every((fit) => fit.values === 0) && (named > 1 || !hasValue(first));
  return { size: rows.length, evident: isTyped || isUsual, strong: strong && (isTyped || isUsual) };
}

/** `x` marks a missing value, but also names a column. */
function isStandIn(name: string): boolean {
  return isPlaceholder(name) && !/^(?:x|no\.?)$/i.test(name);
}

/** Whether `row` is a further row of the header whose rows so far are `header`. */
function continuesHeader(header: readonly Row[], row: Row, fit: Fit, below: readonly Row[]): boolean {
  const [first] = header as [Row];
  const cells = filledCells(row);
  const units = fit.names.filter((name) => isUnit(name) && !isStandIn(name)).length;
  if (fit.values * 3 > units || row.cells.length > first.cells.length + 1) return false;
  const recurs = (name: string) => below.some((other) => hasValue(other) && other.cells.includes(name));
  const names = fit.names.filter((name) => !isStandIn(name) && !recurs(name));
  if (header.length === 1 && isLabelled(first) && units === 0 && !hasGroups(first)) return false;
  // A title is wider than the rows below it, or has a value where they have text.
  if (below.every((other) => other.cells.length < usedCells(first)) && row.cells.length < usedCells(first))
    return false;
  if (units === 0 && kindsOf(first).includes("number")) return false;
  // `shirt,M` has a size, and not a unit.
  const isBlank = (cell: string) => fit.names.includes(cell) || isUnit(cell) || isPlaceholder(cell);
  const isLoneWord = names.length === 1 && /^\w+$/.test(names[0] as string) && !cells.every(isBlank);
  if (names.length > 0 && units * 2 >= names.length && !isLoneWord) return true;
  if (header.length > 1 && names.length === cells.length) return true;
  // pandas gives the index's name a row of its own.
  if (cells.length === 1)
    return header.length > 1 && row.cells[0] === cells[0] && fit.names.length < 2 && namesIndex(first);
  if (hasGroups(header.at(-1) as Row))
    return names.length + fit.headings > 1 || isUnderGroups(first, row, below);
  // Words in place of all of a row's numbers are few and alike, where names differ.
  if (new Set(names).size > 1)
    return (
      names.length * 2 > fit.names.length && (cells.length > 2 || startsLowerCase(row) || !hasValue(first))
    );
  return (
    names.length > 0 &&
    (names.length === cells.length || (names.length > 2 && header.length > 1) || names.length > 3)
  );
}

function namesIndex(first: Row): boolean {
  return hasGroups(first) || first.cells.length > 2;
}

/** Whether a row has the gaps or the repeats of headings that span several columns. */
function hasGroups(row: Row): boolean {
  const cells = row.cells.slice(1);
  return cells.some((cell, index) => cell.trim() === "" || cell === row.cells[index]) || row.cells[0] === "";
}

/** In a table of text: two or more headings, each with a gap after it, above a full row of new names. */
function isUnderGroups(groups: Row, row: Row, below: readonly Row[]): boolean {
  const spanning = groups.cells.filter(
    (cell, index) => cell !== "" && groups.cells[index + 1] === "" && row.cells[index + 1],
  );
  const isNew = (name: string, column: number) => below.every((other) => other.cells[column] !== name);
  return (
    spanning.length > 1 &&
    !hasValue(row) &&
    row.cells.every((name, column) => name === "" || isNew(name, column))
  );
}

/** Whether the header names most of the columns that the rows below it use. */
function spans(header: readonly Row[], body: readonly Row[]): boolean {
  const width = Math.max(...header.map(usedCells));
  const length = (header.at(-1) as Row).cells.length;
  const alike = body.filter(
    (row) =>
      usedCells(row) <= width + 1 && row.cells.length >= Math.min(width, length) - 1 && row.cells.length > 1,
  );
  const named = Math.max(...header.map((row) => filledCells(row).length));
  return alike.length * 2 >= body.length && named * 2 >= width;
}

/** Whether a row has more filled cells than any above it. */
function outgrows(row: Row, above: readonly Row[]): boolean {
  const filled = filledCells(row).length;
  return (
    new Set(filledCells(row)).size === filled &&
    above.every((other) => isOneText(other) || filledCells(other).length < filled)
  );
}

/** Whether a row could as well be one more of the table above it. */
function continuesTable(previous: Row, row: Row): boolean {
  return (
    !isOneText(previous) && !isLabelled(previous) && filledCells(previous).length >= filledCells(row).length
  );
}
