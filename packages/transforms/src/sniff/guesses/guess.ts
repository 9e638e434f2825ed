import { amend } from "../../amend.js";
import type { Dialect, KnownDialect } from "../dialect.js";
import { findRemarkedHeader } from "../header/remarks.js";
import { findHeader, findTallHeader } from "../header/title.js";
import { isNumberWithComma } from "../sample/cells.js";
import { kindOf } from "../sample/kinds.js";
import { WHITESPACE } from "../sample/scanner.js";
import {
  belowSkipped,
  hasQuotedCell,
  isRectangle,
  type Row,
  scanTable,
  type Table,
} from "../sample/table.js";
import { isCertain } from "./certainty.js";
import { chooseSeparator, USUAL_SEPARATORS } from "./separator.js";
import { belowSpacedTitle, withRareSeparator, withWhitespace } from "./unusual.js";

export interface Guess {
  layout: Omit<Dialect, "encoding">;
  /** Whether more lines are unlikely to change it. */
  certain: boolean;
}

/** A line such as `gain=[1,2,3]`. */
const LIST_SETTING = /^[^=,;\t\r\n]{1,40}= ?[[({][^;\t\r\n]*$/gm;
const DECIMAL_COMMAS = /\d,\d+ +-?\d+,\d/;

/** Finds the layout of decoded text, which may be cut anywhere. */
export function guessLayout(sample: string, known: KnownDialect): Guess {
  const { text, declared } = belowSkipped(sample, known.skipLines);
  const fixed = amend(known, { separator: known.separator ?? declared });
  const table = belowSettings(text, fixed) ?? chooseTable(text, fixed);
  const index = known.skipLines === undefined ? headerOf(table, known) : 0;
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

function headerOf(table: Table, { headerRows = 1 }: KnownDialect): number {
  const remarked = findRemarkedHeader(table.rows);
  if (remarked !== undefined) return remarked;
  if (table.separator === WHITESPACE) return belowSpacedTitle(table);
  return headerRows > 1 ? findTallHeader(table, headerRows) : findHeader(table);
}

/** The table below settings that hold lists, whose commas would otherwise outvote its own separator. */
function belowSettings(text: string, known: KnownDialect): Table | undefined {
  if (known.separator !== undefined || known.skipLines !== undefined || !text.includes("=")) return undefined;
  const masked = text.replace(LIST_SETTING, "list=values");
  if (masked === text) return undefined;
  const table = chooseTable(masked, known);
  const lastSetting = table.rows.findLastIndex(({ cells }) => cells[0] === "list=values");
  return headerOf(table, known) > lastSetting ? table : undefined;
}

function chooseTable(text: string, known: KnownDialect): Table {
  const withQuote = (quote: string | false) => {
    const taken = [quote, known.escape, known.comment];
    const read = (separator: string) => scanTable(text, separator, quote, known);
    if (known.separator !== undefined) return read(known.separator);
    const table = chooseSeparator(text, taken, read);
    return withRareSeparator(table, taken, read) ?? withSpaces(text, table, read) ?? table;
  };
  const usual = withQuote(known.quote ?? '"');
  if (known.quote !== undefined || usual.rows.some(hasQuotedCell) || !text.includes("'")) return usual;
  const single = withQuote("'");
  const isUsual = known.separator !== undefined || USUAL_SEPARATORS.includes(single.separator);
  return isUsual && usesSingleQuotes(single, usual) ? single : usual;
}

function withSpaces(text: string, usual: Table, read: (separator: string) => Table): Table | undefined {
  if (!text.includes(" ") || usual.rows.length < 2) return undefined;
  const isPadded = usual.separator === " " && usual.rows.some((row) => row.bare.includes(""));
  // A comma in a remark above the table is no separator.
  const isUnsplit = usual.rows.slice(-2).every((row) => row.cells.length === 1 && row.bare.length === 1);
  const hasDecimalCommas = usual.separator === "," && !isRectangle(usual.rows) && DECIMAL_COMMAS.test(text);
  if (!isPadded && !isUnsplit && !hasDecimalCommas) return undefined;
  const spaced = withWhitespace(text, read);
  if (!spaced?.sure) return undefined;
  const isWhole = (cell: string) =>
    !cell.includes(usual.separator) || (usual.separator === "," && isNumberWithComma(cell));
  return isPadded || spaced.table.rows.slice(spaced.start).every(({ bare }) => bare.every(isWhole))
    ? spaced.table
    : undefined;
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
