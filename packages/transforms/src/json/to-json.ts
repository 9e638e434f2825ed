import { WriteError } from "@procflow/csv-wasm";
import { aBoolean, checkOptions } from "@procflow/csv-wasm/options";
import { describe, encodeWith, type Transformer } from "@procflow/iter/engine";
import { JsonEncoder } from "./json-encoder.js";

/** Options of `toJson`. */
export interface JsonWriteOptions {
  /** Writes one top-level array, and not JSON Lines. */
  array?: boolean | undefined;
}

/**
 * Writes each item as a line of JSON, and a `LazyRow` as its array. An item that JSON cannot hold, such as
 * `undefined`, a BigInt or a cycle, ends the stream with a WriteError. A bad option throws at the call.
 */
export function toJson<T = unknown>(options: JsonWriteOptions = {}): Transformer<T, Uint8Array> {
  checkOptions("toJson", options, { array: aBoolean });
  const { array = false } = options;
  return encodeWith(() => new JsonEncoder<T>(array, stringify));
}

function stringify(item: unknown, row: number): string {
  let json: string | undefined;
  try {
    json = JSON.stringify(item);
  } catch (cause) {
    if (!(cause instanceof TypeError)) throw cause;
    throw unwritable(row, cause.message.split("\n")[0] as string, cause);
  }
  if (json === undefined) throw unwritable(row, `it is ${describe(item)}`);
  return json;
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
