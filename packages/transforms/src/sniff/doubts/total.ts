import type { Row } from "../sample/table.js";

/** With fewer values above it, a number is too often their sum by chance. */
const FEWEST_TERMS = 3;
/** So is a whole number below this, in a row that looks like any other. */
const SMALL_SUM = 50;
/** How far a total may be from the count of rows times the mean of the last ones, as a factor. */
const ESTIMATE_RANGE = 4;
/** An estimated total must be this many times the largest value near it. */
const OUTLIER = 10;

const AMOUNT = /^[-−(+]?\s?[^\d\s.,(-]{0,3}\s?-?(\d[\d.,'’ \u00a0\u202f]*)\s?[^\d\s.,)-]{0,3}[)-]?$/;

/**
 * Whether a row holds the sum of one of its columns, whatever its label says. `above` are the rows of data just
 * above it, and `count` is how many there are in all. Where they are not all at hand, the sum is estimated,
 * because adding up every column of every input would slow all reading down.
 */
export function holdsSum(row: Row, above: readonly Row[], count: number): boolean {
  const near = above.slice(-8);
  const hasDigit = ({ cells }: Row, column: number) => /\d/.test(cells[column] ?? "");
  const columns = row.cells.map((_, column) => column);
  const numeric = columns.filter(
    (column) => hasDigit(row, column) && amountOf(row.cells[column], ".") !== undefined,
  );
  const sums = numeric.filter((column) => [".", ","].some((mark) => isSum(row, above, count, column, mark)));
  // A row with a date or an id of its own is data.
  if (sums.length === 0 || (hasDigit(row, 0) && sums[0] !== 0 && near.every((each) => hasDigit(each, 0))))
    return false;
  const standsOut = columns.some((column) =>
    row.cells[column]?.trim()
      ? !hasDigit(row, column) && near.every((each) => hasDigit(each, column))
      : near.every((each) => each.cells[column]?.trim()),
  );
  if (standsOut) return true;
  const hasLabel = row.cells.some((cell, column) => cell.trim() !== "" && !hasDigit(row, column));
  const isTelling = (column: number) =>
    !(Number(row.cells[column]) < SMALL_SUM && /^\d+$/.test(row.cells[column] as string));
  return hasLabel && sums.length * 2 > numeric.length && (sums.length > 1 || sums.some(isTelling));
}

function isSum(row: Row, above: readonly Row[], count: number, column: number, mark: string): boolean {
  const total = amountOf(row.cells[column], mark);
  if (!total) return false;
  let [sum, largest, terms] = [0, 0, 0];
  for (const { cells } of above) {
    const value = amountOf(cells[column], mark) ?? 0;
    sum += value;
    largest = Math.max(largest, Math.abs(value));
    if (value !== 0) terms++;
  }
  if (terms < FEWEST_TERMS) return false;
  // A total may be rounded to cents.
  if (count <= above.length)
    return Math.abs(sum - total) <= Math.min(0.0051, Math.abs(total) * 1e-4) + largest * 1e-9;
  const ratio = total / ((sum / above.length) * count);
  return ratio > 1 / ESTIMATE_RANGE && ratio < ESTIMATE_RANGE && Math.abs(total) > largest * OUTLIER;
}

/** The number in a cell, where `mark` stands before the decimals. Any unit and any grouping are passed over. */
export function amountOf(cell: string | undefined, mark: string): number | undefined {
  const text = cell?.trim() ?? "";
  const digits = text.length < 40 ? AMOUNT.exec(text)?.[1] : undefined;
  if (digits === undefined) return undefined;
  const value = Number(
    mark === "." ? digits.replace(/[^\d.]/g, "") : digits.replace(/[^\d,]/g, "").replace(",", "."),
  );
  if (Number.isNaN(value)) return undefined;
  return /[-−(]/.test(text) ? -value : value;
}
