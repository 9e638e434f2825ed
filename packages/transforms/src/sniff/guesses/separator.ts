import { findHeader, standsApart } from "../header/title.js";
import {
  filledCells,
  hasOnlyProseCommas,
  isNumberWithComma,
  isPhrase,
  namesValues,
  readsAsSentence,
} from "../sample/cells.js";
import { isValueKind, kindsOf } from "../sample/kinds.js";
import { hasQuotedCell, hasStrayQuotes, isRectangle, type Row, type Table } from "../sample/table.js";

/** Seldom found in values, so a regular pattern of one is evidence. */
export const USUAL_SEPARATORS = [",", ";", "\t", "|"];
/** Common in values, so these count only where they stand between quoted cells. */
const UNUSUAL_SEPARATORS = [" ", ":", "^", "~", "#", "=", "\x1f", "\x01"];

/** By how much a rival's score must exceed the comma's. */
const COMMA_ADVANTAGE = 1.05;

/** Picks the best reading of the sample. `taken` are characters with another job, and `read` tries a separator. */
export function chooseSeparator(
  text: string,
  taken: readonly unknown[],
  read: (separator: string) => Table,
): Table {
  const comma = read(",");
  const strayQuotes = hasStrayQuotes(comma.rows);
  const candidates = strayQuotes ? [...USUAL_SEPARATORS, ...UNUSUAL_SEPARATORS] : USUAL_SEPARATORS;
  let best = comma;
  let bestScore: number | undefined;
  for (const separator of candidates) {
    if (separator === "," || taken.includes(separator) || !text.includes(separator)) continue;
    const rival = read(separator);
    if (!isPlausible(rival) || (!strayQuotes && commaHolds(comma, rival))) continue;
    // Quotes that make sense only between commas.
    if (!strayQuotes && comma.rows.some(isQuotedAndSplit) && hasStrayQuotes(rival.rows)) continue;
    bestScore ??= score(comma) * COMMA_ADVANTAGE;
    const rivalScore = score(rival);
    if (rivalScore > bestScore) [best, bestScore] = [rival, rivalScore];
  }
  return best;
}

function isPlausible(table: Table): boolean {
  const body = table.rows.slice(findHeader(table));
  const split = body.filter(isSplit);
  if (split.length * 2 <= body.length) return false;
  if (USUAL_SEPARATORS.includes(table.separator)) return true;
  const quoted = split.filter((row) => hasQuotedCell(row) && row.strayQuotes === 0);
  return body[0] === split[0] && quoted.length > split.filter((row) => row.strayQuotes > 0).length;
}

/** Whether the sample is sound comma-separated text, in which the rival may be just a character of the values. */
function commaHolds(comma: Table, rival: Table): boolean {
  if (comma.width === 1) return !beatsOneColumn(rival);
  const isRegular = regularity(rival) >= 0.9;
  // Values do not hold the same several tabs in row after row, the first included.
  const isTabbed = rival.separator === "\t" && rival.width > 3 && rival.rows.length > 7 && isRegular;
  const [first] = comma.rows as [Row];
  const opensWithCommas = !isSplit(rival.rows[0] as Row) && !readsAsSentence(first);
  if (isTabbed && !opensWithCommas) return false;
  const sound = isRectangle(comma.rows) || (comma.rows.every(isSplit) && (opensWithCommas || !isRegular));
  return (sound || hasCommaHeader(comma, rival)) && !explainsCommas(rival, comma);
}

/** A table below a title, whose header has commas and no rival. */
function hasCommaHeader(comma: Table, rival: Table): boolean {
  const body = comma.rows.slice(findHeader(comma));
  return (
    body.length > 1 && isRectangle(body) && !body[0]?.bare.some((cell) => cell.includes(rival.separator))
  );
}

/** `tags`, `a;b`, `c;d` is one column of lists, unless more speaks for a table below a title. */
function beatsOneColumn(rival: Table): boolean {
  const { rows, width } = rival;
  const start = rows.findIndex(isSplit);
  const [header, ...below] = rows.slice(start) as [Row, ...Row[]];
  const regular = regularity(rival);
  if (start === 0) return regular > 0.5 || rows.every(isSplit);
  if (regular < 0.8 || below.length === 0) return false;
  if (standsApart(rows.slice(0, start), header) || namesValues(header, below.slice(0, 10))) return true;
  // An instrument's notes, and below them readings with no header.
  const isMeasured = below.length > 1 && [header, ...below].every((row) => kindsOf(row).every(isValueKind));
  if (isMeasured && (start > 1 || isPhrase(rows[0] as Row))) return true;
  return findHeader(rival) > 0 || (width > 3 && below.length > 3);
}

/** Whether the commas, as the rival reads the sample, are all inside numbers or sentences. */
function explainsCommas(rival: Table, comma: Table): boolean {
  const body = rival.rows.slice(findHeader(rival) || firstBelowProse(rival));
  if (body.length < 2 || !isRectangle(body)) return false;
  const isInValue = (cell: string) => hasOnlyProseCommas(cell) || isNumberWithComma(cell);
  if (!body.every((row) => row.bare.every(isInValue))) return false;
  const decimal = body.slice(1).every((row) => row.bare.some(isNumberWithComma));
  if (decimal) return true;
  // `id, tags` above `1, a;b;c` is the header of a table with a space after each comma.
  const isSpaced = isRectangle(comma.rows) && !isSplit(rival.rows[0] as Row);
  return !isSpaced && body.length > 2 && rival.width > comma.width;
}

function firstBelowProse({ rows }: Table): number {
  return rows.findIndex((row) => isSplit(row) || row.strayQuotes > 0 || row.bare.some(suspicion));
}

/** The share of rows that have the table's width, from the first row with several cells on. */
function regularity({ rows, width }: Table): number {
  return rows.filter((row) => row.cells.length === width).length / (rows.length - rows.findIndex(isSplit));
}

/** From 0 to 1: how regular the rows are, and how little the cells look like several run together. */
function score(table: Table): number {
  if (table.width === 1) return 0;
  const rows = table.rows
    .slice(firstBelowProse(table))
    .filter((row) => filledCells(row).length > 0 || isSplit(row));
  let shape = 0;
  let cells = 0;
  let suspect = 0;
  for (const row of rows) {
    if (isSplit(row)) shape += row.cells.length === table.width ? 1 : 0.5;
    cells += row.cells.length;
    suspect += row.strayQuotes / 2;
    for (const cell of row.bare) suspect += suspicion(cell) / 2;
  }
  // Two columns arise by chance more easily than ten.
  const breadth = 1 - 0.25 / table.width;
  return (shape / rows.length) * (1 - (0.9 * suspect) / cells) * breadth;
}

function suspicion(cell: string): number {
  if (cell.includes("\t")) return 1;
  if (/[;|](?! )/.test(cell)) return 0.8;
  return hasOnlyProseCommas(cell) || isNumberWithComma(cell) ? 0 : 0.5;
}

function isSplit(row: Row): boolean {
  return row.cells.length > 1;
}

function isQuotedAndSplit(row: Row): boolean {
  return isSplit(row) && hasQuotedCell(row);
}
