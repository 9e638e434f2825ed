import { ParseError } from "@procflow/csv-wasm";
import { describe } from "@procflow/iter/engine";

/** Which value, and the line where it starts, both from 1. */
export interface Place {
  readonly row: number;
  readonly line: number;
}

const SKIP_IT = "or skip bad values with onError.";

export function invalidJson(
  text: string,
  cause: unknown,
  inArray: boolean,
  { row, line }: Place,
): ParseError {
  const trimmed = text.trim();
  let advice = `Mend it, ${SKIP_IT}`;
  if (!inArray && row === 1 && trimmed[0] === "[") {
    advice = "JSON Lines has one value on each line. To read one array that spans lines, set array to true.";
  } else if (!inArray && trimmed === "{") {
    advice =
      "JSON Lines has one value on each line. Put each object on one line, or all of them in an array.";
  }
  const problem = `Invalid JSON (${printable(cause)})`;
  return new ParseError({ code: "invalid-json", problem, advice, row, line, cause });
}

export function invalidText(encoding: string, { row, line }: Place): ParseError {
  const problem = `Invalid ${encoding} in JSON`;
  return new ParseError({
    code: encoding === "UTF-8" ? "invalid-utf8" : "invalid-encoding",
    problem,
    advice: `Save the file as UTF-8, ${SKIP_IT}`,
    row,
    line,
  });
}

export function tooLarge(maxBytes: number, { row, line }: Place): ParseError {
  return new ParseError({
    code: "row-too-long",
    problem: `A JSON value is longer than ${maxBytes} bytes`,
    advice: "Raise maxRowBytes. If the input is one large array, set array to true to read it item by item.",
    row,
    line,
  });
}

const AS_LINES = "If the input is JSON Lines, set array to false.";
const ARRAY_FAULTS = {
  array: ['Expected "[" to open a JSON array', AS_LINES],
  item: ["Expected a value in the JSON array", "Remove the stray comma or bracket."],
  "comma or end": ['Expected "," or "]" in the JSON array', "Put a comma between its items."],
  nothing: ["Text follows the end of the JSON array", AS_LINES],
  string: ["A JSON string is not closed on its line", "Close it, and write a line break in it as \\n."],
  cut: ["The JSON array is not closed", "Check whether the input was cut off."],
} as const;

export function brokenArray(fault: keyof typeof ARRAY_FAULTS, { row, line }: Place): ParseError {
  const [problem, advice] = ARRAY_FAULTS[fault];
  return new ParseError({ code: fault === "cut" ? "truncated" : "invalid-json", problem, advice, row, line });
}

export function unknownKey(key: string, columnsGiven: boolean, { row, line }: Place): ParseError {
  return new ParseError({
    code: "unknown-key",
    problem: `The JSON key ${printable(describe(key))} is not ${columnsGiven ? "among the columns" : "in the first object"}`,
    advice: "List every key in columns.",
    row,
    line,
  });
}

export function notARow(problem: string, { row, line }: Place): ParseError {
  const advice = "To make rows, the values must be all objects or all arrays.";
  return new ParseError({ code: "not-a-row", problem, advice, row, line });
}

/** The message of an error on one line. It may quote the input, which must not drive a terminal. */
export function printable(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return message.replace(/\p{Cc}/gu, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
