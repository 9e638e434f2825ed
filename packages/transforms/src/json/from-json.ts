import type { ParseError } from "@procflow/csv-wasm";
import { aBoolean, aFunction, anInteger, checkOptions, type Rules } from "@procflow/csv-wasm/options";
import { decodeWith, keepWhole, type WholeItems } from "@procflow/iter/engine";
import { applySchema, type Placed, type Schema } from "../objects/schema.js";
import { ArraySplitter } from "./array-splitter.js";
import { LineSplitter } from "./line-splitter.js";
import { ValueDecoder, type ValueHandler } from "./value-decoder.js";

/** Options of `fromJsonToRows`. */
export interface JsonReadOptions<T = unknown> {
  /** Checks each value. Its output is what the reader yields. */
  schema?: Schema<T> | undefined;
  /** Gives only this many values to the schema, and passes the rest as they are. */
  sampleSize?: number | undefined;
  /** Hears of each bad value, which is then skipped. */
  onError?: ((error: ParseError) => void) | undefined;
  /** Reads the items of one top-level array, and not JSON Lines. */
  array?: boolean | undefined;
  /** The size of the largest value, 64 MiB by default. */
  maxRowBytes?: number | undefined;
}

const rules: Rules<JsonReadOptions> = {
  // `applySchema` checks it.
  schema: { expects: "a schema", accepts: () => true },
  sampleSize: anInteger(0, true),
  onError: aFunction,
  array: aBoolean,
  maxRowBytes: anInteger(1, true),
};

/**
 * Reads JSON Lines, or one array item by item. After the values before it, a bad one ends the stream with
 * a ParseError, or with what the schema's `parse` threw. A bad option throws at the call.
 */
export function fromJsonToRows<T = unknown>(
  options: JsonReadOptions<T> = {},
): (source: AsyncIterable<Uint8Array | string>) => WholeItems<T> {
  checkOptions("fromJsonToRows", options, rules);
  const { schema, sampleSize, onError, array, maxRowBytes } = options;
  const Splitter = array ? ArraySplitter : LineSplitter;
  const read = <U>(handle: ValueHandler<U>) =>
    decodeWith(() => new ValueDecoder(new Splitter(maxRowBytes), handle, onError));
  if (schema === undefined) return keepWhole(read<T>(addValue));
  const validate = applySchema({ schema, sampleSize, onError });
  return keepWhole((source) => validate(read(addPlaced)(source)));
}

function addValue(output: unknown[], value: unknown): void {
  output.push(value);
}

const addPlaced: ValueHandler<Placed> = (output, value, _text, { row, line }) => {
  output.push({ value, row, line });
};
