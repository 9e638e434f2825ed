import { guessLayout } from "../guesses/guess.js";
import { withWhitespace } from "../guesses/unusual.js";
import { isRemark } from "../header/remarks.js";
import { isNumberWithComma } from "../sample/cells.js";
import { isValue } from "../sample/kinds.js";
import { WHITESPACE } from "../sample/scanner.js";
import { hasQuotedCell, isRectangle, type Row, scanTable } from "../sample/table.js";
import type { Doubt } from "./doubt.js";
import { doubtHeader } from "./header.js";
import type { Sample } from "./sample.js";

/** Common in values, so that even a regular pattern of one is no more than a doubt. */
const AMBIGUOUS_SEPARATORS = /::|<[a-z]{1,6}>|[:#~^þ·•¶÷\u2190-\u21ff\u2223\u2300-\u27bf\ue000-\uf8ff]/gi;
const THOUSANDS = /^-?[$£€]?[1-9]\d{0,2}(?:,\d{3})+$/;

/** A doubt about a table of one column, or of uneven rows, that another separator splits evenly. */
export function doubtSeparator(sample: Sample): Doubt | undefined {
  const { text, table, parsedAs, given } = sample;
  if (parsedAs.format !== "csv" || given.separator !== undefined || sample.isDeclared) return undefined;
  if (table.rows.length < 2 || isRectangle(table.rows)) return undefined;
  const read = (separator: string) => scanTable(text, separator, parsedAs.quote, given);
  const isOneColumn = splitsNumbers(sample);
  const separator = isOneColumn ? ";" : (laterGuess(sample) ?? ambiguousSeparator(sample));
  if (separator === undefined) return doubtFixedWidth(sample);

  // The header may be amiss too, and one piece of advice should do.
  const { skipLines } = guessLayout(text, {
    ...given,
    separator,
    skipLines: given.skipLines === undefined ? undefined : 0,
  }).layout;
  const other = read(separator);
  const rows = other.rows.filter(({ line }) => line >= skipLines);
  const more = doubtHeader({ ...sample, table: { ...other, rows } });
  const line = sample.firstLine + skipLines;
  const name = separator === WHITESPACE ? "spaces" : JSON.stringify(separator);
  return {
    code: "separator",
    line,
    problem: isOneColumn
      ? "The table seems to be one column of numbers with commas in them, but is split at those."
      : `From line ${line} on, columns seem to be parted by ${name}, but are not split there.`,
    fix: { separator, ...(skipLines > 0 && { skipLines: parsedAs.skipLines + skipLines }), ...more?.fix },
    effect: isOneColumn ? "keeps the numbers whole" : "splits them",
  };
}

/** One name, and right below it numbers such as `2,25`, among which may be a few words. */
function splitsNumbers({ text, table, parsedAs }: Sample): boolean {
  const [header, ...body] = table.rows as [Row, Row, ...Row[]];
  if (table.separator !== "," || !parsedAs.hasHeader || text.includes(";")) return false;
  if (header.cells.length > 1 || isRemark(header) || body[0].line > header.line + header.breaks + 1)
    return false;
  const split = body.filter(({ cells }) => cells.length > 1);
  const words = body.filter(({ cells }) => cells.length === 1 && !isValue(cells[0]));
  const isNumber = (line: string) => isNumberWithComma(line) || THOUSANDS.test(line);
  return (
    split.length > 0 &&
    words.length * 2 <= body.length &&
    split.every((row) => !hasQuotedCell(row) && isNumber(row.cells.join()))
  );
}

/** The guess was made from fewer lines than there are now. */
function laterGuess({ text, table, parsedAs, given }: Sample): string | undefined {
  const { rows } = table;
  if (rows[0]?.cells.length !== 1 && table.separator !== ",") return undefined;
  const tail = rows.slice(rows.length >> 1).map(({ line }) => line);
  const { separator } = guessLayout(text, { ...given, skipLines: undefined }).layout;
  if (separator === parsedAs.separator || separator === ",") return undefined;
  const other = scanTable(text, separator, parsedAs.quote, given).rows;
  return isRectangle(other.filter(({ line }) => line >= (tail[0] as number))) || isRectangle(other.slice(-4))
    ? separator
    : undefined;
}

function ambiguousSeparator({ text, table, parsedAs, given }: Sample): string | undefined {
  const read = (separator: string) => scanTable(text, separator, parsedAs.quote, given);
  if (table.separator === "\t") {
    // Tabs that line columns up leave empty cells between them.
    const isLinedUp = text.includes("\t\t") && !/\t[\r\n]| /.test(text);
    return isLinedUp && isRectangle(read(WHITESPACE).rows) ? WHITESPACE : undefined;
  }
  if (table.width > 1 || table.rows.some((row) => row.bare.length === 0)) return undefined;
  if (text.includes(" ") && withWhitespace(text, read)) return WHITESPACE;
  if (table.rows.some(({ cells }) => isValue(cells[0])) || /\/\/|\d:\d\d:\d\d/.test(text)) return undefined;
  const [header = ""] = table.rows[0]?.cells ?? [];
  return [...new Set(header.match(AMBIGUOUS_SEPARATORS))].slice(0, 4).find((separator) => {
    const { rows, width } = read(separator);
    const [names, first] = rows as [Row, Row];
    if (!isRectangle(rows) || names.cells.some((name, column) => name === "" || name === first.cells[column]))
      return false;
    // Addresses in hexadecimal have no letter past f.
    return /^[:#]$/.test(separator) ? width > 2 && /[g-z]/i.test(header) : true;
  });
}

/** Columns that are lined up with spaces, and whose values hold spaces too, as `docker ps` prints them. */
function doubtFixedWidth({ table, firstLine }: Sample): Doubt | undefined {
  const [header, ...below] = table.rows.map(({ bare }) => (bare.length === 1 ? (bare[0] as string) : ""));
  const starts = [...(header ?? "").matchAll(/\S {2,}(?=\S)/g)].map((gap) => gap.index + gap[0].length);
  const isLinedUp = (line: string) => starts.every((start) => line[start - 1] === " ");
  if (table.width > 1 || starts.length < 2 || !below.every(isLinedUp)) return undefined;
  return {
    code: "separator",
    line: firstLine,
    problem:
      "Columns seem to be lined up with spaces, but values hold spaces too, so each line is read as one value.",
    fix: {},
    effect: "Have the table written with commas or tabs",
  };
}
