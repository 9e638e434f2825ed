import { aBoolean, anInteger, type Rule } from "@procflow/csv-wasm/options";
import { AUTO_ROWS } from "@procflow/csv-wasm/values";
import { amend } from "../amend.js";
import type { Chunk, Push } from "../push.js";
import type { ReadContext } from "../read/context.js";
import { ReaderCore } from "../read/core.js";
import { readValues } from "../read/json.js";
import { type LayoutOptions, layoutRules, type NoticeOptions, type OpenOptions } from "../read/options.js";
import { autoContextOf } from "./auto-review.js";
import { ObjectMaker } from "./maker.js";
import { respell } from "./names.js";
import { namedTypes, type ValueOptions, valueRules } from "./options.js";
import type { Schema, SchemaOptions } from "./schema.js";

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
  const { strict, sniff = !strict } = options;
  return new ReaderCore<readonly T[]>(amend(options, { keyed: true }), context, {
    rows: (head, cells, { onError }) => {
      const { select = [], types, schema } = options;
      if (schema && types === "auto") cells.keepFirstRows(AUTO_ROWS);
      // The error for a refused row has all of its fields.
      const mayNarrow = !onError || !(types || schema);
      const names = respell(head.keys, [...select, ...namedTypes(types).keys()]);
      return new ObjectMaker<T>(
        names,
        amend(options, { onError }),
        autoContextOf(head, context.tell),
        (some) => mayNarrow && cells.narrow(some),
      );
    },
    json: ({ encoding, onError }) => readValues(amend(options, { encoding, onError }), context),
    refusesJson: sniff || strict,
  });
}

/** How to apply the schema to the objects of one input, so that its faults get the file and the field. */
export function schemaOptionsOf<T>(
  { schema, sampleSize, onError }: AllObjectOptions<T>,
  context: ReadContext,
): SchemaOptions<T> {
  return { schema: schema as Schema<T>, sampleSize, onError, explain: (fault) => context.explain(fault) };
}
