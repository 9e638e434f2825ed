import { columnKinds, fitOf } from "../sample/columns.js";
import { hasQuotedCell, hasStrayQuotes, type Row, scanTable } from "../sample/table.js";
import type { Doubt } from "./doubt.js";
import { lineOf, type Sample } from "./sample.js";

/** A backslash that MySQL would have doubled. */
const BARE_BACKSLASH = /\\[^N0"'\r\n]/;
/** What only PostgreSQL writes: these escapes, and the line that ends the data in a script. */
const POSTGRES_SIGNS = /\\[fv]|^\\\.$/m;

/** A doubt about what quotes and backslashes mean. */
export function doubtQuoting(sample: Sample): Doubt | undefined {
  const { text, parsedAs } = sample;
  const backslashes = text.includes("\\") ? doubtBackslashes(sample) : undefined;
  if (backslashes || !text.includes(parsedAs.quote || '"')) return backslashes;
  return parsedAs.quote ? doubtMergedRows(sample) : doubtQuotedFields(sample);
}

/** A quote that opens a value, and another in a later value, make one field of all between them. */
function doubtMergedRows(sample: Sample): Doubt | undefined {
  const { text, table, parsedAs, given } = sample;
  const { separator, format } = parsedAs;
  if (given.quote !== undefined || given.dialect !== undefined) return undefined;
  const width = table.rows[0]?.cells.length ?? 0;
  const isSuspect = (row: Row) =>
    (row.breaks > 0 || row.cells.length < width) && row.cells.some((cell) => cell.includes(separator));
  // What quotes its header knows how to quote.
  if (width < 2 || hasQuotedCell(table.rows[0] as Row) || !table.rows.some(isSuspect)) return undefined;
  const lines = scanTable(text, separator, false, given).rows;
  const linesOf = (row: Row) => lines.filter(({ line }) => line >= row.line && line <= row.line + row.breaks);
  const suspects = table.rows.filter(isSuspect).slice(0, 8);
  const splitsEvenly = (row: Row) => linesOf(row).every(({ cells }) => cells.length === width);
  const [merged] = suspects;
  if (!merged || !suspects.every(splitsEvenly)) return undefined;
  // Commas and semicolons are common in text, so there the lines must also have the values of rows.
  if (separator !== "\t" && (width < 3 || merged.breaks === 0 || !areAlike(linesOf(merged))))
    return undefined;
  const line = lineOf(sample, merged);
  const joined =
    merged.breaks > 0
      ? `${merged.breaks + 1} lines into one row, though each looks like a row`
      : "two columns into one";
  return {
    code: "merged-rows",
    line,
    problem: `A quote on line ${line} joins ${joined}.`,
    fix: format === "csv" ? { quote: false } : { dialect: "plain" },
    effect: "reads quotes as text",
  };
}

function areAlike([first, ...rest]: readonly Row[]): boolean {
  const { names, values } = fitOf(first as Row, rest, columnKinds(rest));
  return values > 0 && names.length === 0;
}

/** Spreadsheets, R and pandas quote TSV as they quote CSV. */
function doubtQuotedFields(sample: Sample): Doubt | undefined {
  const { text, table, parsedAs, given } = sample;
  if (parsedAs.format !== "tsv" || given.dialect !== undefined) return undefined;
  const { rows } = scanTable(text, "\t", '"', given);
  const width = rows[0]?.cells.length ?? 0;
  const whole = rows.filter((row) => !row.cut || sample.isWhole);
  const opensBadly = (row: Row) => row.bare.some((cell) => cell[0] === '"');
  if (whole.some(opensBadly) || (sample.isWhole && !closesQuotes(text, rows.at(-1)))) return undefined;
  const isEven = table.rows.every(({ cells }) => cells.length === table.rows[0]?.cells.length);
  const quotedCells = (row: Row) =>
    hasQuotedCell(row) ? row.cells.filter((cell) => !row.bare.includes(cell)) : [];
  const isSplit = (row: Row) => quotedCells(row).some((cell) => /[\t\r\n]/.test(cell));
  // Lines that are even as they stand are rows, and their quotes are text.
  if (isEven && width > 1 && whole.some(isSplit)) return undefined;
  const needsQuotes = (row: Row) => quotedCells(row).some((cell) => /[",\t\r\n]/.test(cell));
  const allQuote = whole.length > 2 && whole.slice(1).every(hasQuotedCell);
  const row = whole.find(
    (each, index) => hasQuotedCell(each) && (index === 0 || allQuote || needsQuotes(each)),
  );
  if (!row) return undefined;
  const line = lineOf(sample, row);
  return {
    code: "quoted-fields",
    line,
    problem: `Fields look quoted, as on line ${line}, but in plain TSV quotes are text.`,
    fix: { dialect: "quoted" },
    effect: "removes them",
  };
}

/** The scanner lets a quote run to the end of the text, where a reader would refuse it. */
function closesQuotes(text: string, last: Row | undefined): boolean {
  return !last?.cut || !hasQuotedCell(last) || text.endsWith('"') || last.bare.at(-1) === last.cells.at(-1);
}

function doubtBackslashes(sample: Sample): Doubt | undefined {
  const { parsedAs, given } = sample;
  if (given.dialect !== undefined || given.escape !== undefined) return undefined;
  if (parsedAs.format === "tsv") return doubtDump(sample);
  const dump = parsedAs.separator === "\t" ? doubtDump(sample) : undefined;
  if (dump) return { ...dump, fix: { ...dump.fix, format: "tsv" } };
  return doubtMysqlCsv(sample) ?? doubtEscapedQuotes(sample);
}

/** MySQL's CSV has quoted values, `\N` for no value, and a backslash before a line break in quotes. */
function doubtMysqlCsv(sample: Sample): Doubt | undefined {
  const { text, parsedAs, given } = sample;
  const { separator, quote } = parsedAs;
  if (!quote || !/\\[N\n]/.test(text)) return undefined;
  const { rows } = scanTable(text, separator, quote, { ...given, escape: "mysql" });
  const row = rows.find(({ bare, breaks }) => bare.includes("\\N") || (breaks > 0 && text.includes("\\\n")));
  if (
    !row ||
    !rows.some(hasQuotedCell) ||
    hasStrayQuotes(rows) ||
    BARE_BACKSLASH.test(text.replaceAll("\\\\", ""))
  )
    return undefined;
  const line = lineOf(sample, row);
  const problem = `Line ${line} has backslashes as MySQL writes them, but they are read as text.`;
  return { code: "backslashes", line, problem, fix: { escape: "mysql" }, effect: "reads them as escapes" };
}

function doubtEscapedQuotes(sample: Sample): Doubt | undefined {
  const { text, table, parsedAs, given } = sample;
  if (!parsedAs.quote || !text.includes(`\\${parsedAs.quote}`)) return undefined;
  const row = table.rows.find((each) =>
    each.bare.some((cell) => cell.includes(`\\${parsedAs.quote}`) && cell[0] === parsedAs.quote),
  );
  if (
    !row ||
    hasStrayQuotes(scanTable(text, parsedAs.separator, parsedAs.quote, { ...given, escape: "\\" }).rows)
  )
    return undefined;
  const line = lineOf(sample, row);
  const problem = `A backslash seems to escape a quote on line ${line}.`;
  return { code: "backslashes", line, problem, fix: { escape: "\\" }, effect: "reads it so" };
}

/** MySQL writes a backslash before a real tab or line break, and both it and PostgreSQL write `\N` for no value. */
function doubtDump(sample: Sample): Doubt | undefined {
  const { text, table, given } = sample;
  const isEven = (rows: readonly Row[]) =>
    rows.every(({ cut, cells }) => cut || cells.length === rows[0]?.cells.length || cells.join() === "\\.");
  const broken = isEven(table.rows)
    ? undefined
    : table.rows.find(({ cells }) => cells.some((cell) => cell.endsWith("\\")));
  const row = broken ?? table.rows.find(({ cells }) => cells.includes("\\N"));
  if (!row || !isEven(scanTable(text, "\t", false, { ...given, dialect: "mysql" }).rows)) return undefined;
  const line = lineOf(sample, row);
  const sign = broken ? "a backslash before a tab or a line break" : "\\N for no value";
  const isPostgres = !broken && POSTGRES_SIGNS.test(text.replaceAll("\\\\", " "));
  return {
    code: "backslashes",
    line,
    problem: `Line ${line} has ${sign}, as ${isPostgres ? "PostgreSQL" : "MySQL"} writes it, but backslashes are read as text.`,
    fix: { dialect: isPostgres ? "postgres" : "mysql" },
    effect: "reads them as escapes",
  };
}
