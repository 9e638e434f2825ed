import type { Row } from "./table.js";

/** What a cell looks like. Years and dates stand apart from numbers because they also serve as column names. */
export type CellKind = "empty" | "year" | "date" | "number" | "text";

const YEAR = /^(?:19|20)\d\d$/;
const DATE_OR_TIME = /^\d{1,4}([-/.:])\d{1,2}\1\d{1,4}(?:[T ][\d:.+Z -]{4,24})?$|^\d\d?:\d\d$/;
const NUMBER = /^[-+(]?[$£€]? ?[.,]?\d[\d.,' ]{0,30}(?:e[-+]?\d+)?(?:[%€)]|EUR|USD)?$/i;
const DECIMAL_COMMA =
  /^\s*[-+]?[^\d\s,]{0,3} ?(?:\d+|\d{1,3}(?:[. ']\d{3})+),\d+(?:e[-+]?\d+)?\s?[^\d\s,]{0,3}\s*$/i;
const THOUSANDS_COMMA = /^\s*-?[$£€]?\d{1,3}(?:,\d{3})+\.\d+\s*$/;
const COMMA_WITHOUT_SPACE = /,(?! \S)|^,/;

export function kindOf(cell: string | undefined): CellKind {
  const text = cell?.trim();
  if (!text) return "empty";
  if (YEAR.test(text)) return "year";
  if (DATE_OR_TIME.test(text)) return "date";
  return NUMBER.test(text) ? "number" : "text";
}

export function isValue(cell: string | undefined): boolean {
  const kind = kindOf(cell);
  return kind !== "text" && kind !== "empty";
}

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

export function filledCells({ cells }: Row): string[] {
  return cells.filter((cell) => cell.trim() !== "");
}

/** Whether some column has a name in `header` and nothing but numbers or dates in the rows below. */
export function namesValues(header: Row, below: readonly Row[]): boolean {
  return header.cells.some((name, column) => {
    const kind = kindOf(name);
    if (kind === "empty" || kind === "number") return false;
    let values = 0;
    for (const { cells } of below) {
      const other = kindOf(cells[column]);
      if (other === "text" || other === kind) return false;
      if (other !== "empty") values++;
    }
    return values > 0;
  });
}
