import { filledCells, namesValues, readsAsSentence, startsLowerCase } from "./cells.js";
import type { Dialect, KnownDialect } from "./dialect.js";
import { isValue, kindOf } from "./kinds.js";
import { chooseSeparator, USUAL_SEPARATORS } from "./separator.js";
import {
  belowSkipped,
  hasQuotedCell,
  hasStrayQuotes,
  isRectangle,
  type Row,
  readTable,
  type Table,
} from "./table.js";
import { findHeader } from "./title.js";

export interface Guess {
  layout: Omit<Dialect, "encoding">;
  /** Whether more lines are unlikely to change it. */
  certain: boolean;
}

/** More rows than this of one shape are a table and no preamble. */
const LONGEST_PREAMBLE = 15;

/** Finds the layout of decoded text, which may be cut anywhere. */
export function guessLayout(sample: string, known: KnownDialect): Guess {
  const { text, declared } = belowSkipped(sample, known.skipLines);
  const fixed = { ...known, separator: known.separator ?? declared };
  const table = chooseTable(text, fixed);
  const index = known.skipLines === undefined ? findHeader(table) : 0;
  const header = table.rows[index];
  return {
    layout: {
      separator: table.separator,
      quote: table.quote,
      skipLines: known.skipLines ?? (index > 0 ? (header as Row).line : 0),
      columns: header?.cells ?? [],
    },
    certain: isCertain(table, table.rows.slice(index), fixed),
  };
}

function chooseTable(text: string, known: KnownDialect): Table {
  const withQuote = (quote: string | false) => {
    const taken = [quote, known.escape, known.comment];
    const read = (separator: string) => readTable(text, separator, quote, known);
    return known.separator === undefined ? chooseSeparator(text, taken, read) : read(known.separator);
  };
  const usual = withQuote(known.quote ?? '"');
  if (known.quote !== undefined || usual.rows.some(hasQuotedCell) || !text.includes("'")) return usual;
  const single = withQuote("'");
  const isUsual = known.separator !== undefined || USUAL_SEPARATORS.includes(single.separator);
  return isUsual && usesSingleQuotes(single, usual) ? single : usual;
}

/** Apostrophes are common in values, so they have to enclose all text, or mend a ragged table. */
function usesSingleQuotes(single: Table, usual: Table): boolean {
  const body = single.rows.slice(findHeader(single));
  const quoted = body.filter((row) => hasQuotedCell(row) && !row.cut).length;
  if (quoted === 0 || !isRectangle(body) || body.at(-1)?.cells.at(-1)?.endsWith("\n")) return false;
  const stray = body.filter((row) => row.strayQuotes > 0).length;
  const hasBareText = (row: Row) => row.strayQuotes === 0 && row.bare.some((cell) => kindOf(cell) === "text");
  const enclosesText = body[0]?.bare.length === 0 && !body.some(hasBareText);
  if (enclosesText) return body.length > 1 && stray * 4 < body.length;
  // Two values that start with an apostrophe, lines apart, would read as one quoted cell.
  if (stray > 0 || single.rows.length !== usual.rows.length) return false;
  return body.length > 1 && !isRectangle(usual.rows.slice(-body.length));
}

function isCertain(table: Table, body: readonly Row[], known: KnownDialect): boolean {
  const [header, ...below] = body;
  if (!header || body.at(-1)?.cut) return false;
  const opensApostrophe = (row: Row) => row.bare.some((cell) => cell[0] === "'");
  if (known.quote === undefined && opensApostrophe(header)) return false;
  if (known.separator !== undefined && known.skipLines !== undefined) return true;
  if (below.length === 0) return false;

  const isLong = body.filter((row) => row.cells[0]?.[0] !== "#").length > LONGEST_PREAMBLE;
  const hasRival = (row: Row) =>
    row.bare.some((cell) => USUAL_SEPARATORS.some((each) => cell.includes(each)));
  if (table.width === 1) {
    return !body.some(hasRival) && (isLong || below.every((row) => isValue(row.cells[0])));
  }
  if (!isRectangle(body)) return false;
  if (known.separator === undefined) {
    if (hasRival(header) || hasStrayQuotes([header])) return false;
    // `Sales, 2031` may be the title of a table with another separator.
    if (!isLong && readsAsSentence(header) && !startsLowerCase(header) && table.width < 4) return false;
    if (below.some(hasRival) && table.separator === "," && !startsLowerCase(header) && below.length < 2)
      return false;
  }
  return known.skipLines !== undefined || isLong || opensTable(header, below, table.separator);
}

/** Whether the first rows cannot be a title, nor labels with their values. */
function opensTable(header: Row, below: readonly Row[], separator: string): boolean {
  const names = filledCells(header);
  if (names.length < 2 || /^# |:$/.test(names[0] as string)) return false;
  if (names.length > 2 || startsLowerCase(header) || below.some((row) => isValue(row.cells[0]))) return true;
  return separator === "," && header.cells.length === 2 && namesValues(header, below);
}
