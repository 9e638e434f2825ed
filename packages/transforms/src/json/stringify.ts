import { WriteError } from "@procflow/csv-wasm";
import { describe } from "@procflow/iter/engine";

/** The JSON of the item in `row`. Throws a `WriteError` for an item that JSON cannot hold. */
export function stringify(
  item: unknown,
  row: number,
  toText?: (item: unknown) => string | undefined,
): string {
  let json: string | undefined;
  try {
    json = toText ? toText(item) : JSON.stringify(item);
  } catch (error) {
    throw jsonFault(error, row);
  }
  if (json === undefined) throw unwritable(row, `it is ${describe(item)}`);
  return json;
}

/** Turns the TypeError with which `JSON.stringify` refuses a value into a `WriteError`. Other errors stay. */
export function jsonFault(error: unknown, row: number): unknown {
  return error instanceof TypeError ? unwritable(row, error.message.split("\n")[0] as string, error) : error;
}

function unwritable(row: number, reason: string, cause?: unknown): WriteError {
  return new WriteError({
    code: "invalid-item",
    problem: `An item cannot be written as JSON (${reason})`,
    advice: "Change it with map() first.",
    row,
    cause,
  });
}
