import type { ParseError } from "@procflow/csv-wasm";
import { aBoolean, anInteger, type Rule } from "@procflow/csv-wasm/options";
import { amend } from "../amend.js";
import type { Chunk, Push } from "../push.js";
import type { ReadContext } from "../read/context.js";
import { readValues } from "../read/json.js";
import { Opening } from "../read/opening.js";
import { type LayoutOptions, layoutRules, type NoticeOptions, type OpenOptions } from "../read/options.js";
import { TableReader } from "../read/table-reader.js";
import { ObjectMaker } from "./maker.js";
import { type ValueOptions, valueRules } from "./options.js";
import type { Schema } from "./schema.js";

/** Options that the object readers add to those of their format. */
export interface ObjectOptions<T = Record<string, string>> extends LayoutOptions, NoticeOptions {
  /** Checks each object. Its output is what the reader yields. */
  schema?: Schema<T>;
  /** Gives only this many objects to the schema, and passes the rest as they are. */
  sampleSize?: number;
  /** Guesses the dialect and skips a title above the header. True by default, unless `strict` is set. */
  sniff?: boolean;
}

export type AllObjectOptions<T> = OpenOptions & ObjectOptions<T> & ValueOptions;

// `applySchema` checks the schema itself.
const anything: Rule = { expects: "a schema", accepts: () => true };

/** What objects of any format take. */
export const objectRules = { ...valueRules, schema: anything, sampleSize: anInteger(0, true) };

/** What objects of a format with a header take. */
export const keyedRules = { ...layoutRules, ...objectRules, sniff: aBoolean };

/** Reads one input as groups of objects. With a schema they are `Placed`, and still have to pass it. */
export function readObjects<T>(
  options: AllObjectOptions<unknown>,
  context: ReadContext,
): Push<Chunk, readonly T[]> {
  const own = amend(options, { onError: named(options.onError, context) });
  const { strict, sniff = !strict } = options;
  return new Opening<readonly T[]>(
    amend(options, { fit: true }),
    context,
    (format, settled) =>
      format === "json"
        ? readValues({ ...own, encoding: settled.encoding }, context)
        : new TableReader(
            format,
            settled,
            context,
            (head, narrow) => new ObjectMaker<T>(head.keys, own, head.line, narrow),
          ),
    sniff || strict,
  );
}

/** An `onError` whose errors name the file. */
export function named(
  onError: ((error: ParseError) => void) | undefined,
  context: ReadContext,
): typeof onError {
  return onError && ((error) => onError(context.name(error)));
}
