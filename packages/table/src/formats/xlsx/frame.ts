import { FIELD_END } from "@procflow/csv-wasm/internal";
import { headerRowsOf, namesOf, type Tell } from "@procflow/transforms/internal";
import { type OpenOptions, openTable, sourceOf } from "@procflow/transforms/table";
import { textOf } from "../columns/byte-buffer.js";
import { textStart } from "../columns/kinds.js";
import type { FormatOptions } from "../format.js";
import type { SheetParser } from "./sheet-parser.js";
import type { RowPlace, SheetRows } from "./sheet-rows.js";

/** The first column of a table in its sheet, from 0, and the one after its last. */
interface Edges {
  readonly left: number;
  readonly right: number;
}

/** Where the table lies in its sheet, and what its columns are called. */
export interface Frame extends Edges {
  /** The numbers in the sheet of the table's first row, and of its first row of data. */
  readonly firstLine: number;
  readonly dataLine: number;
  readonly header: readonly string[] | undefined;
  readonly keys: readonly string[];
}

type Layout = Pick<
  OpenOptions,
  "header" | "headerRows" | "columns" | "skipLines" | "skipFooter" | "skipEmptyRows" | "sniff" | "strict"
>;

export type SheetOptions = FormatOptions & Layout & { readonly sheet?: string | number | undefined };

const SAMPLE_ROWS = 1000;
const SAMPLE_BYTES = 2 ** 22;
/** How much of a sheet's start and end is searched for a title and a footer. */
export const SNIFFED_ROWS = 128;
export const SNIFFED_COLUMNS = 1000;
/** The other notices are about the syntax of CSV, or about an end that is not the sheet's. */
const LAYOUT_NOTICES = ["title", "no-header", "header-rows", "repeated-header"];

/** Finds the table from the first rows, and leaves those of data in `parser`. `reopen` starts the sheet again. */
export async function findFrame(
  parser: SheetParser,
  reopen: () => SheetParser,
  options: SheetOptions,
  tell: Tell,
): Promise<Frame> {
  const { rows } = parser;
  const { skipLines = 0, skipFooter = 0, columns } = options;
  const headerRows = headerRowsOf(options);
  const dropAbove = (line: number) => rows.drop(rows.places.findLastIndex((place) => place.line < line) + 1);
  while (
    !parser.isOver &&
    (rows.count <= headerRows || (rows.count < SAMPLE_ROWS && rows.length < SAMPLE_BYTES))
  ) {
    await parser.advance();
    dropAbove(skipLines + 1);
  }
  if (rows.count === 0) {
    return { left: 0, right: 0, firstLine: 1, dataLine: Infinity, ...namesOf([], false, columns) };
  }

  dropAbove((await findTitle(rows, options, tell)) + 1);
  const firstLine = rows.places[0]?.line ?? 1;
  const lastLine = Math.max(firstLine, parser.isOver ? rows.lastLine - skipFooter : Infinity);
  let edges = edgesOf(rows.places.filter(({ line }) => line <= lastLine));
  if (!parser.isOver) {
    const { claimed } = parser;
    // Without a sound claim, a late value on the right is an error. That is rare, and to rule it out takes a second pass.
    const isSound = claimed && claimed.left <= edges.left && claimed.right >= edges.right;
    const mayBeWider = isSound ? claimed.left < edges.left || claimed.right > edges.right : edges.left > 0;
    if (mayBeWider) edges = await measure(reopen(), firstLine, skipFooter);
  }
  if (columns) edges = { ...edges, right: edges.left + columns.length };

  const head = textRows(
    rows,
    edges,
    firstLine,
    Math.min(Math.max(1, headerRows), rows.lastLine - firstLine + 1),
  );
  dropAbove(firstLine + headerRows);
  return { ...edges, firstLine, dataLine: firstLine + headerRows, ...namesOf(head, headerRows > 0, columns) };
}

/** Gives the first rows to the reader of CSV, so that a sheet gets the same guesses and doubts. Returns the lines to skip. */
async function findTitle(rows: SheetRows, options: SheetOptions, tell: Tell): Promise<number> {
  const { header, headerRows, columns, skipLines, skipFooter, sniff, strict } = options;
  const { left, right } = edgesOf(rows.places.slice(0, SNIFFED_ROWS));
  const { line: first } = rows.places[0] as RowPlace;
  const edges = { left, right: Math.min(right, left + SNIFFED_COLUMNS) };
  const lines = textRows(rows, edges, first, Math.min(SNIFFED_ROWS, rows.lastLine - first + 1)).map((cells) =>
    cells.map((cell) => asCsv(cell.slice(0, 200))).join(),
  );
  const table = await openTable(sourceOf(new Blob(["\n".repeat(first - 1), lines.join("\n"), "\n"])), {
    ...{ header, headerRows, columns, skipLines, skipFooter, sniff: sniff ?? !strict },
    format: "csv",
    separator: ",",
    quote: '"',
    encoding: "utf-8",
    onNotice(notice) {
      const isAboutEmptyRows = notice.kind === "guess" && Number(notice.value) < first;
      if (LAYOUT_NOTICES.includes(notice.code) && !isAboutEmptyRows) tell(notice);
    },
  });
  await table.forEach(() => {});
  return table.parserOptions?.skipLines ?? 0;
}

/** The edges of the values in a whole sheet. Its own claim also counts cells that only have a style. */
async function measure(parser: SheetParser, firstLine: number, skipFooter: number): Promise<Edges> {
  const { rows } = parser;
  let edges: Edges = { left: Infinity, right: 0 };
  try {
    while (!parser.isOver) {
      await parser.advance();
      const above = rows.places.filter(({ line }) => line <= Math.max(firstLine, rows.lastLine - skipFooter));
      edges = edgesOf([edges, ...above.filter(({ line }) => line >= firstLine)]);
      rows.drop(above.length);
    }
    return edges;
  } finally {
    await parser.stop();
  }
}

function edgesOf(rows: readonly Edges[]): Edges {
  return {
    left: rows.reduce((edge, { left }) => Math.min(edge, left), Infinity),
    right: rows.reduce((edge, { right }) => Math.max(edge, right), 0),
  };
}

/** The text of `count` rows of the sheet, from the one with the number `first`. Empty rows are among them. */
export function textRows(rows: SheetRows, { left, right }: Edges, first: number, count: number): string[][] {
  const texts = Array.from({ length: count }, () => new Array<string>(right - left).fill(""));
  for (const [row, place] of rows.places.entries()) {
    const cells = texts[place.line - first];
    if (!cells) continue;
    for (let column = place.left, at = rows.startOf(row); column < Math.min(place.right, right); column++) {
      const end = rows.bytes.indexOf(FIELD_END, at);
      if (column >= left) cells[column - left] = textOf(rows.bytes, textStart(rows.bytes, at, end), end);
      at = end + 1;
    }
  }
  return texts;
}

/** A row stays on one line, so that the numbers of lines are those of the sheet's rows. */
function asCsv(cell: string): string {
  const text = cell.replace(/[\p{Cc}\ufeff]+/gu, " ");
  return /[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
