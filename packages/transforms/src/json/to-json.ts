import { aBoolean, checkOptions } from "@procflow/csv-wasm/options";
import { encodeWith, type Transformer } from "@procflow/iter/engine";
import { JsonEncoder } from "./json-encoder.js";
import { ObjectEncoder } from "./object-encoder.js";
import { stringify } from "./stringify.js";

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

/** As `toJson`, but a BigInt is written as a number, with all its digits, and objects are written faster. */
export function toJsonWithBigInts<T>(array: boolean, dateOnly = false): Transformer<T, Uint8Array> {
  return encodeWith(() => new ObjectEncoder(array, dateOnly));
}
