import type { ParserOptions } from "@procflow/csv-wasm";
import type { Format } from "../formats/text-formats.js";
import { keysOfHeader } from "../objects/header.js";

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

function joinRows(rows: readonly string[][]): string[] {
  if (rows.length === 1) return rows[0] as string[];
  const length = rows.reduce((widest, row) => Math.max(widest, row.length), 0);
  return Array.from({ length }, (_, column) =>
    rows
      .map((row) => row[column]?.trim())
      .filter(Boolean)
      .join(" "),
  );
}
