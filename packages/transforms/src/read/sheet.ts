import { createNotice, type Tell } from "../notice.js";
import type { Doubt, ParsedAs } from "../sniff/doubts/doubt.js";
import { findDoubts, findEndDoubt, findTailDoubt } from "../sniff/doubts/find.js";
import { guessLayout } from "../sniff/guesses/guess.js";
import { MAX_SAMPLE_LINES } from "../sniff/guesses/sampler.js";
import { titleNotice } from "./dialect.js";
import { type Head, namesOf } from "./head.js";
import { wordDoubt } from "./inspector.js";
import { headerRowsOf, type OpenOptions } from "./options.js";

/** How many of a sheet's first rows, and of its last ones, are worth looking at. */
export const SHEET_SAMPLE_ROWS = MAX_SAMPLE_LINES;

/** The options that say which rows of a sheet are its data. */
export type SheetOptions = Pick<
  OpenOptions,
  "header" | "headerRows" | "columns" | "skipLines" | "skipFooter" | "sniff" | "strict"
>;

/** Where the table on a sheet starts, and what its columns are called. */
export interface SheetLayout extends Pick<Head, "header" | "keys"> {
  /** The index of the first row below the title and the header. */
  readonly dataStart: number;
  /** Tells of a footer. `lastRows` are the last of the sheet's `rowCount` rows, with the empty ones. */
  doubtEnd(lastRows: readonly (readonly string[])[], rowCount: number): void;
}

/** A longer cell is a text like any other. */
const CELL_CHARACTERS = 200;

/**
 * Applies the rules for titles and headers of CSV to the first rows of a sheet, and tells the same guesses and
 * doubts. Row 1 of the sheet has the index 0. An empty row counts as a blank line, and so not for `skipFooter`.
 */
export function layOutSheet(
  firstRows: readonly (readonly string[])[],
  options: SheetOptions,
  tell: Tell,
): SheetLayout {
  const { strict, sniff = !strict } = options;
  const headerRows = headerRowsOf(options);
  const width = firstRows.reduce((widest, row) => Math.max(widest, row.length), 0);
  const text = asText(firstRows, width);
  const given = { ...options, separator: ",", quote: '"' };
  const guesses = options.skipLines === undefined && sniff && headerRows > 0;
  const layout = guesses ? guessLayout(text, given).layout : undefined;
  const skipLines = layout?.skipLines ?? options.skipLines ?? 0;
  if (layout && skipLines > 0) tell(titleNotice(layout));

  const parsedAs: ParsedAs = {
    ...given,
    format: "csv",
    encoding: "utf-8",
    skipLines,
    hasHeader: headerRows > 0,
  };
  const report = (doubt: Doubt | undefined) => {
    if (doubt && !strict && !ABOUT_TEXT.includes(doubt.code))
      tell(createNotice(doubt.harmless ? "guess" : "doubt", doubt.code, doubt.line, wordDoubt(doubt)));
  };
  for (const doubt of findDoubts(text, parsedAs, given, false)) report(doubt);

  const filled = firstRows.flatMap((row, index) => (index >= skipLines && row.some(Boolean) ? [index] : []));
  const top = filled.slice(0, headerRows || 1);
  const used = firstRows
    .slice(skipLines)
    .reduce((widest, row) => Math.max(widest, row.findLastIndex(Boolean) + 1), 0);
  const rows = top.map((index) =>
    Array.from({ length: used }, (_, column) => firstRows[index]?.[column] ?? ""),
  );
  const { header, keys } = namesOf(rows, headerRows > 0, options.columns);
  return {
    header,
    keys,
    dataStart: headerRows > 0 ? (top.at(-1) ?? firstRows.length - 1) + 1 : skipLines,
    doubtEnd(lastRows, rowCount) {
      const tail = asText(lastRows, width);
      const total = { rows: rowCount - skipLines, lines: rowCount, fields: keys.length };
      if (lastRows.length === rowCount) report(findEndDoubt(tail, parsedAs, given));
      else report(findTailDoubt(tail, total, parsedAs, given));
    },
  };
}

/** Doubts about how text is split, which the cells of a sheet cannot raise. */
const ABOUT_TEXT: readonly Doubt["code"][] = [
  "separator",
  "quoted-fields",
  "backslashes",
  "spaces",
  "merged-rows",
];

/** The rows as a spreadsheet saves them as CSV, but each on one line, so that lines count as rows do. */
function asText(rows: readonly (readonly string[])[], width: number): string {
  const field = (cell = "") => {
    const text = cell.slice(0, CELL_CHARACTERS).replace(/[\r\n]+/g, " ");
    return /[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  const line = (row: readonly string[]) =>
    Array.from({ length: Math.max(width, row.length) }, (_, column) => field(row[column])).join();
  return rows.map((row) => `${row.some(Boolean) ? line(row) : ""}\n`).join("");
}
