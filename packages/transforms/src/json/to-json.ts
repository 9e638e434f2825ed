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

/** As `toJson`, but a BigInt is written as a number, with all its digits. */
export function toJsonWithBigInts<T>(array: boolean): Transformer<T, Uint8Array> {
  return encodeWith(() => {
    // The slower way is taken from the first item that needs it, as a throw for each would cost far more.
    let toText: ToText | undefined;
    return new JsonEncoder<T>(array, (item, row) => {
      if (toText) return stringify(item, row, toText);
      try {
        return stringify(item, row);
      } catch (error) {
        if (!(error instanceof WriteError)) throw error;
        toText = keepingBigInts();
        return stringify(item, row, toText);
      }
    });
  });
}

type ToText = (item: unknown) => string | undefined;

/** Not every runtime has `JSON.rawJSON`, so the digits pass as a string, behind a mark that no data holds. */
function keepingBigInts(): ToText {
  const mark = crypto.randomUUID();
  const marked = new RegExp(`"${mark}(-?\\d+)"`, "g");
  const replacer = (_: string, value: unknown) => (typeof value === "bigint" ? mark + value : value);
  return (item) => JSON.stringify(item, replacer)?.replace(marked, "$1");
}

function stringify(item: unknown, row: number, toText?: ToText): string {
  let json: string | undefined;
  try {
    json = toText ? toText(item) : JSON.stringify(item);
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
