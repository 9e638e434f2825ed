import type { ParseError } from "@procflow/csv-wasm";
import { JsonValueParser, jsonInputRules } from "@procflow/csv-wasm/json";
import { aBoolean, anInteger, checkOptions, type Rules } from "@procflow/csv-wasm/options";
import { decodeWith, keepWhole, type WholeItems } from "@procflow/iter/engine";
import { createNotice, type Notice, noticeSink } from "../notice.js";
import { applySchema, type Placed, type Schema } from "../objects/schema.js";
import { asDecoder } from "./decoder.js";

/** Options of `fromJsonToRows`. */
export interface JsonReadOptions<T = unknown> {
  /** Checks each value. Its output is what the reader yields. */
  schema?: Schema<T> | undefined;
  /** Gives only this many values to the schema, and passes the rest as they are. */
  sampleSize?: number | undefined;
  /** Hears of each bad value, which is then skipped. */
  onError?: ((error: ParseError) => void) | undefined;
  /** Hears that the rows may lie deeper than they are read. Without it, that is a warning. */
  onNotice?: ((notice: Notice) => void) | undefined;
  /** Reads the items of a top-level array, or of several in a row. False says that the values are meant. */
  array?: boolean | undefined;
  /** Reads the items of the array under this key in each value: `"data"`, `"result.items"`, or a list of keys. */
  path?: string | readonly string[] | undefined;
  /** Moves the members of nested objects to the top, under names such as `user.name`. */
  flatten?: boolean | undefined;
  /** A `TextDecoder` label. UTF-8 and UTF-16 need none. */
  encoding?: string | undefined;
  /** The size of the largest value, 64 MiB by default. */
  maxRowBytes?: number | undefined;
}

const rules: Rules<JsonReadOptions> = {
  // `applySchema` checks it.
  schema: { expects: "a schema", accepts: () => true },
  sampleSize: anInteger(0, true),
  ...jsonInputRules,
  flatten: aBoolean,
};

/**
 * Reads JSON values in any layout, or the items of arrays one by one. After the values before it, a bad one
 * ends the stream with a ParseError, or with what the schema's `parse` threw. A bad option throws at the call.
 */
export function fromJsonToRows<T = unknown>(
  options: JsonReadOptions<T> = {},
): (source: AsyncIterable<Uint8Array | string>) => WholeItems<T> {
  checkOptions("fromJsonToRows", options, rules);
  const { schema, sampleSize, onNotice, ...input } = options;
  const read = <U>(toItems: (values: unknown[], parser: JsonValueParser) => U[]) =>
    decodeWith(() => {
      const tell = noticeSink(onNotice);
      const parser = new JsonValueParser({
        ...input,
        guessesArray: false,
        onNotice: ({ code, line, wording }) => tell(createNotice("doubt", code, line, wording)),
      });
      return asDecoder(parser, (values) => toItems(values, parser));
    });
  if (schema === undefined) return keepWhole(read((values) => values as T[]));
  const validate = applySchema({ schema, sampleSize, onError: input.onError });
  return keepWhole((source) => validate(read(withPlaces)(source)));
}

function withPlaces(values: unknown[], parser: JsonValueParser): Placed[] {
  return values.map((value, index) => {
    const { row, line } = parser.placeOf(index);
    return { value, row, line };
  });
}
