import { isValueKind, kindsOf } from "./kinds.js";
import type { Row } from "./table.js";
import { isLabel } from "./words.js";

const DECIMAL_COMMA =
  /^\s*[-+]?[^\d\s,]{0,3} ?(?:\d+|\d{1,3}(?:[. ']\d{3})+),\d+(?:e[-+]?\d+)?\s?[^\d\s,]{0,3}\s*$/i;
const THOUSANDS_COMMA = /^\s*-?[$£€]?\d{1,3}(?:,\d{3})+\.\d+\s*$/;
const COMMA_WITHOUT_SPACE = /,(?! \S)|^,/;

/** Whether a cell is a number such as `1.234,50 €` or `1,234.50`. */
export function isNumberWithComma(cell: string): boolean {
  return DECIMAL_COMMA.test(cell) || THOUSANDS_COMMA.test(cell);
}

/** Whether any commas in a cell are those of a sentence or an address. */
export function hasOnlyProseCommas(cell: string): boolean {
  return !COMMA_WITHOUT_SPACE.test(cell);
}

/** Whether a row goes on after each separator with a space, as a sentence does after its commas. */
export function readsAsSentence({ cells }: Row): boolean {
  const rest = cells.slice(1).filter((cell) => cell !== "");
  return rest.length > 0 && rest.every((cell) => cell[0] === " ");
}

export function filledCells(row: Row): readonly string[] {
  row.filled ??= row.cells.filter((cell) => cell.trim() !== "");
  return row.filled;
}

/** Programs name columns in lower case, and people do not start a title so. */
export function startsLowerCase({ cells }: Row): boolean {
  return /^[a-z_]/.test(cells[0] ?? "");
}

/** Whether a row is one piece of text, however separators may have split it. */
export function isOneText(row: Row): boolean {
  return filledCells(row).length === 1 || readsAsSentence(row) || /^# /.test(row.cells[0] ?? "");
}

/** Whether a row has too many words for the name of a column. */
export function isPhrase(row: Row): boolean {
  const words = filledCells(row).join("").trim().split(/\s+/).length;
  return words > 2 || (words === 2 && !startsLowerCase(row));
}

/** The number of cells up to the last filled one. */
export function usedCells({ cells }: Row): number {
  return cells.findLastIndex((cell) => cell.trim() !== "") + 1;
}

/** Whether some column has a name in `header` and nothing but numbers or dates in the rows below. */
export function namesValues(header: Row, below: readonly Row[]): boolean {
  return kindsOf(header).some((kind, column) => {
    if (kind === "empty" || kind === "number") return false;
    let values = 0;
    for (const row of below) {
      const other = kindsOf(row)[column] ?? "empty";
      if (other === "text" || other === kind) return false;
      if (other !== "empty") values++;
    }
    return values > 0;
  });
}

export function hasValue(row: Row): boolean {
  return kindsOf(row).some(isValueKind);
}

/** Whether a row is a label and a fact or two, as in `Account;12345`. */
export function isLabelled(row: Row): boolean {
  return isLabel(row.cells[0]) && filledCells(row).length <= 3;
}
