import {
  filledCells,
  hasValue,
  isLabelled,
  isOneText,
  namesValues,
  startsLowerCase,
  usedCells,
} from "../sample/cells.js";
import { columnKinds } from "../sample/columns.js";
import { isValue, isValueKind } from "../sample/kinds.js";
import { isRectangle, type Row } from "../sample/table.js";
import { isColumnName } from "../sample/words.js";
import type { HeaderCandidate } from "./outline.js";

/** Whether the rows above a head are plainly no part of the data: titles, labels, balances, a small summary. */
export function isPreamble({ above, rows, body, width, apart, evident }: HeaderCandidate): boolean {
  if (!evident) return false;
  const facts = above.filter((row) => !isOneText(row));
  if (facts.length === 0) return apart || (body.length > 0 && above.every((row) => isTitle(row, width)));

  const labels = facts.filter(isLabelled).length;
  const filled = Math.max(...rows.map((row) => filledCells(row).length));
  if (facts.every((row) => filledCells(row).length < filled)) {
    if (!apart) return labels * 3 >= facts.length && facts.every((row) => filledCells(row).length <= 3);
    if (labels > 0 || !isTable(facts) || body.length >= facts.length * 3) return true;
    const [first] = facts as [Row];
    if (startsLowerCase(first)) return false;
    // Limits and balances pass for a column of numbers, but have no names above them.
    const isStatement =
      usedCells(first) === 2 && !first.cells.some(isColumnName) && columnKinds(body).includes("date");
    return facts.length <= 2 || isStatement;
  }
  // An instrument's settings are as wide as its two columns of readings.
  const isPairs = width <= 3 && facts.every((row) => filledCells(row).length <= 3 && !isValue(row.cells[0]));
  const areLabels =
    (labels > (apart ? 0 : 1) && labels * 3 >= facts.length) ||
    (apart && hasValue(facts[0] as Row) && facts.length < body.length);
  return isPairs && areLabels && isValueKind(columnKinds(body)[0]);
}

/** Whether would-be labels are a small table of their own, whose rows are data. */
export function isTable(rows: readonly Row[]): boolean {
  const [first, ...rest] = rows.filter((row) => !isOneText(row));
  if (!first || first.cells[0]?.endsWith(":") || first.cells.some(isValue)) return false;
  return (
    rest.length > 0 && isRectangle([first, ...rest]) && (namesValues(first, rest) || startsLowerCase(first))
  );
}

/** `id,,` may be a header with gaps, and `1,,` a row with them. */
function isTitle(row: Row, width: number): boolean {
  // In two columns, `,name` is a header above an unnamed index.
  if (width < 3 && row.cells[0] === "") return false;
  return !isValue(filledCells(row)[0]) && !(startsLowerCase(row) && /^\w+$/.test(row.cells[0] as string));
}
