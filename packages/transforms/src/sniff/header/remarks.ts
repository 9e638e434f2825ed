import { hasValue, namesValues } from "../sample/cells.js";
import { isValue } from "../sample/kinds.js";
import type { Row } from "../sample/table.js";
import { isUnit } from "../sample/words.js";
import { ROWS_COMPARED } from "./outline.js";

const PROSE = /(?:^|[\s#%])(?:of|the|by|at|for|from|with|and|is)(?:\s|$)|:$|=/;

export function isRemark({ cells }: Row): boolean {
  return /^[#%]/.test(cells[0] as string);
}

/** Whether the words of a remark could name `width` columns. */
export function namesColumns(words: readonly string[], width: number): boolean {
  const isName = (word: string) => /[^\s#%]|^%$/.test(word) && !isValue(word) && !PROSE.test(word);
  return width > 1 && words.length === width && words[0] !== "%" && words.every(isName);
}

/** The index of the last remark, such as `#id temp rh`, where that names the columns of the data below it. */
export function findRemarkedHeader(rows: readonly Row[]): number | undefined {
  const start = rows.findIndex((row) => !isRemark(row));
  if (start < 1) return undefined;
  const [first, ...below] = rows.slice(start, start + ROWS_COMPARED) as [Row, ...Row[]];
  if (below.length === 0 || !hasValue(first) || namesValues(first, below)) return undefined;
  const { length } = first.cells;
  const isNames = (index: number) => namesColumns(rows[index]?.cells ?? [], length);
  if (!isNames(start - 1)) return undefined;
  // Weather buoys put a remark of units below that of names.
  const units = (rows[start - 1] as Row).cells.filter(isUnit).length;
  return units * 3 >= length && isNames(start - 2) ? start - 2 : start - 1;
}
