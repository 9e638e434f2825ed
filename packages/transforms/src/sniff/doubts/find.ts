import { isValue } from "../sample/kinds.js";
import { belowSkipped, isRectangle, nextLine, scanTable } from "../sample/table.js";
import type { Doubt, Given, ParsedAs } from "./doubt.js";
import { doubtFooter } from "./footer.js";
import { doubtHeader } from "./header.js";
import { doubtQuoting } from "./quoting.js";
import type { Sample } from "./sample.js";
import { doubtSeparator } from "./separator.js";
import { doubtSpaces } from "./spaces.js";

const OPEN_QUOTE = /(?<=[\t\r\n])"[^"\t\r\n]*[\t\r\n]/;
const OPEN_QUOTE_OR_ESCAPE = /(?<=[\t\r\n])"[^"\t\r\n]*(?:[\t\r\n]|"")|\\[\t\r\n]/;
/** How far below such a quote its partner is looked for. */
const LATE_LINES = 1024;

/** The doubts about the first whole lines of an input, the gravest first. */
export function findDoubts(start: string, parsedAs: ParsedAs, given: Given, isWhole: boolean): Doubt[] {
  const { text, declared } = belowSkipped(start, parsedAs.skipLines);
  const sample = sampleOf(text, parsedAs, given, isWhole, declared !== undefined, start);
  // Rows that are split wrongly say nothing of their header.
  const split = doubtSeparator(sample);
  if (split) return [split];
  const quoting = doubtQuoting(sample);
  const mended = quoting ? { ...sample, table: mendedTable(sample, quoting) } : sample;
  const header = doubtHeader(mended);
  const footer = header?.code === "title" ? undefined : doubtFooter(mended);
  return [quoting, doubtSpaces(sample), header, footer].filter((doubt) => doubt !== undefined);
}

/** The rows of a whole input with its header, its lines, and the fields of its header. */
export interface TableSize {
  readonly rows: number;
  readonly lines: number;
  readonly fields: number;
}

/** The doubt about what lies below the table in a whole input. */
export function findEndDoubt(input: string, parsedAs: ParsedAs, given: Given): Doubt | undefined {
  const { text, declared } = belowSkipped(input, parsedAs.skipLines);
  return doubtFooter(sampleOf(text, parsedAs, given, true, declared !== undefined));
}

/** The same doubt, from the last whole rows of an input of this size. */
export function findTailDoubt(
  tail: string,
  total: TableSize,
  parsedAs: ParsedAs,
  given: Given,
): Doubt | undefined {
  const sample = sampleOf(tail, parsedAs, given, true, false);
  const { rows } = sample.table;
  const [first] = rows;
  if (!first) return undefined;
  // Of the header, only its width counts here.
  const cells = new Array<string>(total.fields).fill("name");
  const names = { ...first, cells, line: first.line - 1, breaks: 0, kinds: undefined, filled: undefined };
  const lines = (tail.match(/\r\n?|\n/g)?.length ?? 0) + (/[\r\n]$/.test(tail) ? 0 : 1);
  return doubtFooter({
    ...sample,
    table: { ...sample.table, rows: [names, ...rows] },
    firstLine: total.lines - lines + 1,
    unseenRows: Math.max(0, total.rows - rows.length - (given.headerRows ?? 1)),
  });
}

/** The doubt about a header that a few even lines already make plain. */
export function findEarlyDoubt(start: string, parsedAs: ParsedAs, given: Given): Doubt | undefined {
  const { text, declared } = belowSkipped(start, parsedAs.skipLines);
  if (!parsedAs.hasHeader) return undefined;
  const sample = sampleOf(text, parsedAs, given, false, declared !== undefined, start);
  const { rows } = sample.table;
  const last = rows.at(-1);
  // Labels above a table are even too, but start with text.
  if (!isRectangle(rows) || last?.line !== rows.length - 1 || !isValue(last.cells[0])) return undefined;
  const doubt = doubtHeader(sample);
  return doubt?.code === "title" ? undefined : doubt;
}

/** The doubt about the first quote or backslash, far down a text with tabs, that reaches over a tab or a line end. */
export function findLateDoubt(
  start: string,
  parsedAs: ParsedAs,
  given: Given,
  isWhole: boolean,
): Doubt | undefined {
  const { text, declared } = belowSkipped(start, parsedAs.skipLines);
  const found = text.search(parsedAs.quote ? OPEN_QUOTE : OPEN_QUOTE_OR_ESCAPE);
  const header = text.slice(0, nextLine(text, 0));
  if (found < header.length) return undefined;
  const from = Math.max(text.lastIndexOf("\n", found), text.lastIndexOf("\r", found)) + 1;
  let to = from;
  for (let line = 0; line < LATE_LINES; line++) to = nextLine(text, to);
  const sample = sampleOf(
    header + text.slice(from, to),
    parsedAs,
    given,
    isWhole && to === text.length,
    declared !== undefined,
  );
  const passed = text.slice(header.length, from).match(/\r\n?|\n/g)?.length ?? 0;
  return doubtQuoting({ ...sample, firstLine: sample.firstLine + passed });
}

function sampleOf(
  text: string,
  parsedAs: ParsedAs,
  given: Given,
  isWhole: boolean,
  isDeclared: boolean,
  start = text,
): Sample {
  const table = scanTable(text, parsedAs.separator, parsedAs.quote, given, isWhole);
  // Readers of a header pass over lines of spaces, and over padding at the end.
  const rows = table.rows.filter(
    ({ cells }) => cells.length > 1 || table.width === 1 || /[^\s\p{Cc}]/u.test(cells[0] as string),
  );
  const firstLine = parsedAs.skipLines + (isDeclared ? 2 : 1);
  const title = given.skipLines === undefined ? start.slice(0, start.length - text.length).trimEnd() : "";
  const lastSkipped = title.slice(Math.max(title.lastIndexOf("\n"), title.lastIndexOf("\r")) + 1);
  return { text, lastSkipped, table: { ...table, rows }, parsedAs, given, firstLine, isWhole, isDeclared };
}

function mendedTable({ text, parsedAs, given, isWhole }: Sample, { fix }: Doubt): Sample["table"] {
  const quote = fix.dialect === undefined ? (fix.quote ?? parsedAs.quote) : fix.dialect === "quoted" && '"';
  return scanTable(text, parsedAs.separator, quote, { ...given, ...fix }, isWhole);
}
