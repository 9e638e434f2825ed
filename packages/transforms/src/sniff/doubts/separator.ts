import type { Doubt } from "../doubt.js";
import { guessLayout } from "../guess.js";
import { isValue } from "../kinds.js";
import { WHITESPACE } from "../scanner.js";
import { isRectangle, readTable } from "../table.js";
import { withWhitespace } from "../unusual.js";
import { doubtHeader } from "./header.js";
import type { Sample } from "./sample.js";

/** Common in values, so that even a regular pattern of one is no more than a doubt. */
const AMBIGUOUS_SEPARATORS = [":", "#"];

/** A doubt about a table of one column, or of uneven rows, that another separator splits evenly. */
export function doubtSeparator(sample: Sample): Doubt | undefined {
  const { text, table, reading, given } = sample;
  if (reading.format !== "csv" || given.separator !== undefined || sample.isDeclared) return undefined;
  if (table.rows.length < 2 || isRectangle(table.rows)) return undefined;
  const read = (separator: string) => readTable(text, separator, reading.quote, given);
  const separator = laterGuess(sample) ?? ambiguousSeparator(sample);
  if (separator === undefined) return undefined;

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
    problem: `From line ${line} on, columns seem to be parted by ${name}, but are not split there.`,
    fix: { separator, ...(skipLines > 0 && { skipLines: reading.skipLines + skipLines }), ...more?.fix },
    effect: "splits them",
  };
}

/** The guess was made from fewer lines than there are now. */
function laterGuess({ text, table, reading, given }: Sample): string | undefined {
  const { rows } = table;
  if (rows[0]?.cells.length !== 1 && table.separator !== ",") return undefined;
  const tail = rows.slice(rows.length >> 1).map(({ line }) => line);
  const { separator } = guessLayout(text, { ...given, skipLines: undefined }).layout;
  if (separator === reading.separator || separator === ",") return undefined;
  const other = readTable(text, separator, reading.quote, given).rows;
  return isRectangle(other.filter(({ line }) => line >= (tail[0] as number))) || isRectangle(other.slice(-4))
    ? separator
    : undefined;
}

function ambiguousSeparator({ text, table, reading, given }: Sample): string | undefined {
  const read = (separator: string) => readTable(text, separator, reading.quote, given);
  if (table.separator === "\t") {
    // Tabs that line columns up leave empty cells between them.
    const isLinedUp = text.includes("\t\t") && !/\t[\r\n]| /.test(text);
    return isLinedUp && isRectangle(read(WHITESPACE).rows) ? WHITESPACE : undefined;
  }
  if (table.width > 1 || table.rows.some((row) => row.bare.length === 0)) return undefined;
  if (text.includes(" ") && withWhitespace(text, read)) return WHITESPACE;
  if (table.rows.some(({ cells }) => isValue(cells[0]))) return undefined;
  return AMBIGUOUS_SEPARATORS.find((separator) => {
    if (!text.includes(separator)) return false;
    const { rows, width } = read(separator);
    return (
      width > 2 &&
      isRectangle(rows) &&
      !rows[0]?.cells.includes("") &&
      rows[0]?.cells.some((cell) => /^[a-z_]*[g-z]\w*$/i.test(cell)) &&
      !/\/\/|\d:\d\d:\d\d/.test(text)
    );
  });
}
