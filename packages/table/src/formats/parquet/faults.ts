import { ParseError } from "@procflow/csv-wasm";
import { showText } from "@procflow/csv-wasm/values";

const GET_AGAIN = "Copy or export it again.";

/** An error about the file as a whole, or about the rows from `row` on. */
export function parquetFault(code: ParseError["code"], problem: string, advice: string, row = 1): ParseError {
  return new ParseError({ code, problem, advice, row, line: row });
}

export function cutOff(): ParseError {
  return parquetFault("truncated", "The Parquet file is cut off, as its footer is missing", GET_AGAIN);
}

export function encrypted(): ParseError {
  return parquetFault("wrong-format", "The Parquet file is encrypted", "Export it without encryption.");
}

/** Words whatever went wrong while bytes of the file were decoded. */
export function damaged(cause: unknown, column?: string, row = 1): ParseError {
  if (cause instanceof ParseError) return cause;
  const part = column === undefined ? "its footer" : `column ${showText(column)}`;
  const problem = `The Parquet file is damaged in ${part}`;
  return new ParseError({ code: "wrong-format", problem, advice: GET_AGAIN, row, line: row, cause });
}

/** For a part of the Parquet standard that this reader lacks. */
export function unsupported(column: string, feature: string): ParseError {
  const problem = `The Parquet column ${showText(column)} uses ${feature}, which cannot be read`;
  return parquetFault("wrong-format", problem, "Select the other columns, or export the file without it.");
}

/** States what must hold in an intact file. `damaged` words the failure. */
export function expect(holds: unknown, what: string): asserts holds {
  if (!holds) throw new Error(`Expected ${what}.`);
}
