import { type CellKind, isValueKind, kindsOf } from "./kinds.js";
import type { Row } from "./table.js";
import { isPlaceholder } from "./words.js";

/** What each column holds: a kind of value, `text`, or `empty` where nothing shows. */
export type ColumnKinds = readonly CellKind[];

/** What a row has above the columns of numbers and dates. */
export interface Fit {
  /** Texts, which would name those columns. */
  names: string[];
  /** How many years, dates or counting numbers stand above values of another kind, and so may be names too. */
  headings: number;
  /** How many values are like those below. */
  values: number;
}

/** No more columns than this are compared: the first show as much as all. */
const COLUMNS_COMPARED = 256;

export function columnKinds(rows: readonly Row[]): ColumnKinds {
  const width = Math.min(Math.max(0, ...rows.map((row) => row.cells.length)), COLUMNS_COMPARED);
  return Array.from({ length: width }, (_, column) => {
    const seen = { empty: 0, text: 0, year: 0, date: 0, number: 0 };
    for (const row of rows) {
      const kind = kindsOf(row)[column] ?? "empty";
      if (kind !== "text" || !isPlaceholder(row.cells[column] as string)) seen[kind]++;
    }
    if (seen.text * 5 > seen.year + seen.date + seen.number) return "text";
    if (seen.date > seen.number + seen.year) return "date";
    return seen.number > 0 ? "number" : seen.year > 0 ? "year" : "empty";
  });
}

/** Compares a row with the rows `below` it, whose columns hold `kinds`. */
export function fitOf(row: Row, below: readonly Row[], kinds: ColumnKinds = columnKinds(below)): Fit {
  const fit: Fit = { names: [], headings: 0, values: 0 };
  const own = kindsOf(row);
  kinds.forEach((kind, column) => {
    const cell = row.cells[column] ?? "";
    if (!isValueKind(kind)) return;
    if (own[column] === "text") fit.names.push(cell);
    else if (own[column] === kind || (own[column] === "number" && kind === "year")) fit.values++;
    else if (isValueKind(own[column])) fit.headings++;
  });
  if (fit.values > 0 && countsColumns(row, below))
    return { ...fit, headings: fit.headings + fit.values, values: 0 };
  return fit;
}

/** Whether a row's numbers count its columns, as years and the default names of pandas do, and those below do not. */
function countsColumns(row: Row, below: readonly Row[]): boolean {
  const numbers = wholeNumbers(row);
  if (!numbers || !isSeries(numbers) || below.some((other) => isSeries(wholeNumbers(other) ?? [])))
    return false;
  if (numbers.every((number) => number >= 1500 && number <= 2200)) return true;
  if (row.cells[0] === "") return true;
  const hasFractions = below.every((other) => wholeNumbers(other) === undefined);
  const isNamed = numbers[0] === 0 || kindsOf(row)[0] === "text";
  return (numbers.length > 4 && isNamed) || (numbers.length > 2 && hasFractions);
}

/** The row's values, if all of them are whole numbers. */
function wholeNumbers(row: Row): number[] | undefined {
  const values = row.cells.filter((_, column) => isValueKind(kindsOf(row)[column]));
  return values.every((cell) => /^\s*\d+\s*$/.test(cell)) ? values.map(Number) : undefined;
}

function isSeries(numbers: readonly number[]): boolean {
  const [first = 0, second = first] = numbers;
  const step = second - first;
  return (
    step !== 0 && Math.abs(step) <= 10 && numbers.every((number, index) => number === first + index * step)
  );
}
