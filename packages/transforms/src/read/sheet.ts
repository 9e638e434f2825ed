import { createNotice, type Tell } from "../notice.js";
import type { ParsedAs } from "../sniff/doubts/doubt.js";
import { findTailDoubt, type TableSize } from "../sniff/doubts/find.js";
import { wordDoubt } from "./inspector.js";
import { headerRowsOf, type OpenOptions } from "./options.js";

/** A longer cell is a text like any other. */
const CELL_CHARACTERS = 200;
const AS_CSV: ParsedAs = {
  format: "csv",
  separator: ",",
  quote: '"',
  encoding: "utf-8",
  skipLines: 0,
  hasHeader: true,
};

/**
 * Tells of a footer in a sheet, by the rules for CSV. `lastRows` are its last rows of data, with the empty ones.
 * A hundred are enough. In `size`, `lines` is the number of the sheet's last row.
 */
export function doubtEndOfSheet(
  lastRows: readonly (readonly string[])[],
  size: TableSize,
  options: Pick<OpenOptions, "header" | "headerRows" | "columns" | "skipFooter" | "skipEmptyRows" | "strict">,
  tell: Tell,
): void {
  if (options.strict || headerRowsOf(options) === 0) return;
  const text = lastRows.map((row) => `${row.map(asField).join()}\n`).join("");
  const doubt = findTailDoubt(text, size, AS_CSV, options);
  if (doubt) tell(createNotice("doubt", doubt.code, doubt.line, wordDoubt(doubt)));
}

/** A row stays on one line, so that lines count as the sheet's rows do. */
function asField(cell: string): string {
  const text = cell.slice(0, CELL_CHARACTERS).replace(/[\r\n]+/g, " ");
  return /[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
