import type { KnownDialect } from "../dialect.js";
import {
  filledCells,
  isLabelled,
  namesValues,
  readsAsSentence,
  startsLowerCase,
  usedCells,
} from "../sample/cells.js";
import { isValue, kindOf } from "../sample/kinds.js";
import { WHITESPACE } from "../sample/scanner.js";
import { hasStrayQuotes, isRectangle, type Row, type Table } from "../sample/table.js";
import { isAccountLabel } from "../sample/words.js";

/** More rows than this of one shape are a table and no preamble, unless they read as labels. */
const LONGEST_PREAMBLE = 15;
/** A bank's summary has a header and a row or two. */
const LONGEST_SUMMARY = 3;

const RIVAL = /[,;\t|]/;

/** Whether more lines are unlikely to change a guess. `body` is the table's rows from its header on. */
export function isCertain(table: Table, body: readonly Row[], known: KnownDialect): boolean {
  const [header, ...below] = body;
  if (!header || body.at(-1)?.cut) return false;
  const opensApostrophe = (row: Row) => row.bare.some((cell) => cell[0] === "'");
  if (known.quote === undefined && opensApostrophe(header)) return false;
  if (known.separator !== undefined && known.skipLines !== undefined) return true;
  if (below.length < (known.headerRows ?? 1)) return false;

  const isLong = body.filter((row) => row.cells[0]?.[0] !== "#").length > LONGEST_PREAMBLE;
  const mayBeTitle = known.skipLines === undefined;
  const hasRival = (row: Row) => row.bare.some((cell) => RIVAL.test(cell));
  if (table.width === 1) {
    if (body.some(hasRival)) return false;
    if (isLong) return !(mayBeTitle && areSettings(body));
    return below.every(
      ({ cells }) => isValue(cells[0]) && !(hasSpace(cells[0]) && hasSpace(header.cells[0])),
    );
  }
  if (!isRectangle(body)) return false;
  if (known.separator === undefined) {
    if (hasRival(header) || hasStrayQuotes([header])) return false;
    if (body.every(isSetting) || (!isLong && isListBelowTitle(table, header))) return false;
    // A later value with a space in it would show that spaces part nothing.
    const isMeasured = below.length > 2 && below.every(({ cells }) => cells.every(isValue));
    if (table.separator === WHITESPACE && !isLong && !isMeasured) return false;
    // `Sales, 2031` may be the title of a table with another separator.
    if (!isLong && readsAsSentence(header) && !startsLowerCase(header) && table.width < 4) return false;
    if (below.some(hasRival) && table.separator === "," && !startsLowerCase(header) && below.length < 2)
      return false;
  }
  if (!mayBeTitle) return true;
  if (areLabels(header, below)) return false;
  return isLong || opensTable(header, below, table.separator);
}

/** Whether the first rows cannot be a title, nor labels with their values. */
function opensTable(header: Row, below: readonly Row[], separator: string): boolean {
  const names = filledCells(header);
  if (names.length < 2 || /^# |:$/.test(names[0] as string)) return false;
  const isSummary = !startsLowerCase(header) && isAccountLabel(header.cells[0]);
  if (isSummary && below.length < LONGEST_SUMMARY) return false;
  // Settings, a blank line, and readings as wide as they are.
  const hasGap = (below.at(-1) as Row).line - header.line > below.length;
  if (hasGap && !isValue(names[0]) && names.some(isValue)) return false;
  if (below.some((row) => isValue(row.cells[0]))) return true;
  if (names.length <= 3 && isLabelled(header) && (names.some(isValue) || below.some(isLabelled)))
    return false;
  if (names.length > 2 || startsLowerCase(header)) return true;
  if (isLabelled(header) && below.length < 2) return false;
  return (
    separator === "," &&
    header.cells.length === 2 &&
    !/\d/.test(names[1] as string) &&
    namesValues(header, below)
  );
}

/** Whether all rows so far are notes in a padded sheet, or labels with facts of several kinds. */
function areLabels(header: Row, below: readonly Row[]): boolean {
  const rows = [header, ...below];
  if (rows.some((row) => usedCells(row) > 3 || isValue(row.cells[0]))) return false;
  if (header.cells.length > 3 && usedCells(header) < 3) return true;
  return rows.filter(isLabelled).length > 1 && new Set(below.map(({ cells }) => isValue(cells[1]))).size > 1;
}

/** Lines such as `Gain: 10` and `[Data]`, none twice, open a file of readings. */
function areSettings(rows: readonly Row[]): boolean {
  const keys = rows.map(
    ({ cells }) => /^(?:[\p{L}][^:=]{0,40}[:=](?!\/)|\[.*\]$)/u.exec(cells[0] as string)?.[0],
  );
  return new Set(keys).size * 4 > rows.length * 3;
}

/** Whether a row is a line such as `gain=[1,2,3]`, whose commas say nothing of the table below it. */
function isSetting({ cells }: Row): boolean {
  return /^[^=]{1,40}= ?[[({][^\])}]*$/.test(cells[0] as string);
}

/** A name and then numbers, such as `Channels,1,2,3`, may be more of a title that it seems to end. */
function isListBelowTitle({ rows }: Table, header: Row): boolean {
  return header !== rows[0] && header.cells.slice(1).every((cell) => kindOf(cell) === "number");
}

function hasSpace(cell = ""): boolean {
  return cell.trim().includes(" ");
}
