import { ParseError, type ParserOptions } from "@procflow/csv-wasm";
import type { Format } from "../formats/text-formats.js";
import { keysOfHeader } from "../objects/header.js";
import { isUnit } from "../sniff/sample/words.js";

const MOST_NAMELESS = 100_000;

/** What is known of a table before its first row of data. */
export interface Head {
  readonly format: Format;
  /** The names as typed, or `columns`, or the keys of JSON. Undefined with `header: false`, and for an empty input. */
  readonly header: string[] | undefined;
  /** A distinct key for each column: from the header, else `column_1` and so on for the first row's width. */
  readonly keys: string[];
  /** The first row of the input, be it names or data. */
  readonly firstRow: string[];
  /** The line on which that row starts. */
  readonly line: number;
  /** How a `Parser` reads the input from its first byte. It holds no function. Undefined for JSON. */
  readonly parserOptions: ParserOptions | undefined;
  /** How many of that parser's first rows are not data. */
  readonly headerRows: number;
}

/** The names of a table, from the rows of its header, or from its first row where it has none. */
export function namesOf(
  rows: readonly string[][],
  isHeader: boolean,
  columns: readonly string[] | undefined,
): Pick<Head, "header" | "keys" | "firstRow"> {
  const [firstRow = []] = rows;
  const header = columns ? [...columns] : isHeader && rows.length > 0 ? joinRows(rows) : undefined;
  return { header, firstRow, keys: keysOfHeader(header ?? firstRow.map(() => "")) };
}

/** Throws for a header of so many empty or repeated names that keys for them would take gigabytes. */
export function refuseNamelessHeader(header: readonly string[], line: number): void {
  if (header.length <= MOST_NAMELESS || header.length - new Set(header).size <= MOST_NAMELESS) return;
  throw new ParseError({
    code: "too-many-fields",
    problem: `The header has more than ${MOST_NAMELESS} empty or repeated names`,
    advice: ["Check that the input is a table, or allow them with ", { maxFields: header.length }, "."],
    row: 1,
    line,
  });
}

/** A spreadsheet saves a label that spans columns in the first of them, and leaves the others empty. */
function joinRows(rows: readonly string[][]): string[] {
  if (rows.length === 1) return rows[0] as string[];
  const length = rows.reduce((widest, row) => Math.max(widest, row.length), 0);
  const last = (rows.at(-1) as string[]).filter(Boolean);
  const repeats = new Set(last).size < last.length;
  let spanning: string[] = [];
  return Array.from({ length }, (_, column) => {
    const own = rows.map((row) => row[column]?.trim() ?? "");
    // The labels to its left reach over a column down to the row in which it has a cell of its own.
    const top = own.findIndex(Boolean);
    const cells = own.map((cell, row) => (row < top ? (spanning[row] ?? "") : cell));
    // The lowest cell of a column is its name, and spans nothing.
    const lowest = own.findLastIndex(Boolean);
    // Above a unit stands a name, unless that row repeats itself, as it does below several groups.
    spanning = lowest < 0 || (!repeats && isUnit(own[lowest] as string)) ? [] : cells.slice(0, lowest);
    return cells.filter(Boolean).join(" ");
  });
}
