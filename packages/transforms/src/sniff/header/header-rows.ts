import { filledCells, hasValue, isLabelled, startsLowerCase, usedCells } from "../sample/cells.js";
import { columnKinds, type Fit, fitOf } from "../sample/columns.js";
import { isValue, isValueKind, kindsOf } from "../sample/kinds.js";
import type { Row } from "../sample/table.js";
import { isColumnName, isPlaceholder, isStandIn, isUnit } from "../sample/words.js";

export const MOST_HEADER_ROWS = 5;

/** What speaks for a would-be header. */
export interface Verdict {
  /** How many rows it has. */
  size: number;
  /** It names columns of numbers or dates, or has the usual names. */
  evident: boolean;
  /** It does so in several columns, which no row of data would. */
  strong: boolean;
  /** None of its names is a value below. */
  isNew: boolean;
}

/**
 * Judges `first` as the start of a header above the `next` rows. Undefined if it cannot be one.
 * `isLoose` says that a blank line follows it.
 */
export function judgeHeader(first: Row, next: readonly Row[], isLoose: boolean): Verdict | undefined {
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
  const opensData = body.length < 2 || fitOf(body[0] as Row, body.slice(1)).names.every(isStandIn);
  const strong = isUsual || (named > 1 && named * 2 > valued && opensData && !first.cells.some(recurs));
  const isTyped = named > 0 && fits.every((fit) => fit.values === 0) && (named > 1 || !hasValue(first));
  return {
    size: rows.length,
    isNew: !first.cells.some(recurs),
    evident: isTyped || isUsual,
    strong: strong && (isTyped || isUsual),
  };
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
  if (units === 0 && (kindsOf(first).includes("number") || isPaddedTitle(first, row))) return false;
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

/** A title and its date or period, above a full row of names. */
function isPaddedTitle(first: Row, row: Row): boolean {
  if (first.cells[0] === "") return false;
  if (filledCells(first).length !== 2 || filledCells(row).length < Math.max(row.cells.length, 3))
    return false;
  return kindsOf(first).includes("date") || /\S \S/.test(first.cells[0] as string);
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
  // Notes below a short table do not count against it.
  const rows = body.slice(0, body.findLastIndex((row) => row.cells.length > 1) + 1 || undefined);
  return alike.length * 2 >= rows.length && named * 2 >= width;
}
