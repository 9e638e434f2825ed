import { type Batch, ParseError } from "@procflow/csv-wasm";
import {
  JsonCompactor,
  type JsonInputOptions,
  JsonKeyFinder,
  JsonValueParser,
} from "@procflow/csv-wasm/json";
import { showText } from "@procflow/csv-wasm/values";
import { createNotice } from "../notice.js";
import { JsonTyper } from "../objects/json-values.js";
import type { MakerOptions } from "../objects/maker.js";
import { namedTypes } from "../objects/options.js";
import type { Placed } from "../objects/schema.js";
import type { Push } from "../push.js";
import { isValue } from "../sniff/sample/kinds.js";
import type { ReadContext } from "./context.js";
import type { OpenOptions } from "./options.js";

/** The options that every parser of JSON takes. */
export function jsonOptionsOf(
  options: OpenOptions,
  context: ReadContext,
): JsonInputOptions & { flatten?: boolean } {
  const { array, path, flatten, encoding, maxRowBytes, onError } = options;
  return {
    array,
    path,
    flatten,
    encoding,
    maxRowBytes,
    decodedFrom: context.decodedFrom,
    onError,
    onNotice: ({ code, line, wording }) => context.tell(createNotice("doubt", code, line, wording)),
  };
}

/** Tells if the array that starts `batch`, and is taken for the header unasked, holds what is no name. */
export function doubtArrayAsHeader(batch: Batch, options: OpenOptions, context: ReadContext): void {
  if (options.header !== undefined || options.headerRows !== undefined || options.strict) return;
  const [cells = []] = batch.slice(0, 1).toRows();
  const value = cells.find((cell) => isValue(cell) || /^(true|false|\[.*\]|\{.*\})$/.test(cell));
  if (value === undefined) return;
  const problem = `The first JSON array holds ${showText(value)} and looks like data, but is read as the header. `;
  const wording = [problem, { header: false }, " reads it as a row."];
  context.tell(createNotice("doubt", "no-header", batch.placeOf(0).line, wording));
}

/** What the first of two passes over JSON finds. */
export interface JsonSurvey {
  readonly keys: string[];
  /** Whether it met a value that is not an object. */
  hasOtherValues: boolean;
}

/** The first of two passes, which gives nothing and tells nothing. It fills in `survey`. */
export function findKeys(
  options: OpenOptions,
  context: ReadContext,
  survey: JsonSurvey,
): Push<Uint8Array, never> {
  const onError = options.onError || options.skipFooter ? () => {} : undefined;
  const finder = new JsonKeyFinder({ ...jsonOptionsOf(options, context), onError, onNotice: undefined });
  const add = (groups: Iterable<string[]>) => {
    try {
      for (const group of groups) for (const key of group) survey.keys.push(key);
    } finally {
      survey.hasOtherValues = finder.hasOtherValues;
    }
    return [];
  };
  return {
    write: (chunk) => add(finder.push(chunk)),
    end: () => add(finder.end()),
    close: () => finder.close(),
  };
}

/** Checks JSON and writes it compactly, as lines or as one array. The bytes are views. */
export function compact(
  options: OpenOptions,
  context: ReadContext,
  outputArray: boolean | undefined,
): Push<Uint8Array, Uint8Array> {
  const compactor = new JsonCompactor({ ...jsonOptionsOf(options, context), outputArray });
  return {
    write: (chunk) => compactor.push(chunk),
    end: () => compactor.end(),
    close: () => compactor.close(),
  };
}

/** Reads JSON as groups of values. With a schema they are `Placed`. */
export function readValues<T>(
  options: OpenOptions & MakerOptions,
  context: ReadContext,
): Push<Uint8Array, readonly T[]> {
  const exactKeys = [...namedTypes(options.types).keys()];
  const parser = new JsonValueParser({ ...jsonOptionsOf(options, context), exactKeys });
  const typer = options.select || options.types ? new JsonTyper(options, context.tell) : undefined;
  const place = (values: unknown[]) =>
    values.map((value, index): Placed => ({ value, ...parser.placeOf(index) }));
  function* finish(groups: Iterable<readonly Placed[]>) {
    for (const group of groups) yield (options.schema ? group : group.map(({ value }) => value)) as T[];
  }
  function* read(groups: Iterable<unknown[]>, isLast: boolean) {
    if (!typer && !options.schema) return yield* groups as Iterable<T[]>;
    try {
      for (const values of groups) yield* finish(typer ? typer.take(place(values)) : [place(values)]);
    } catch (error) {
      if (typer && error instanceof ParseError) yield* finish(typer.flush());
      throw error;
    }
    if (typer && isLast) yield* finish(typer.end());
  }
  return {
    write: (chunk) => read(parser.push(chunk), false),
    end: () => read(parser.end(), true),
    close: () => parser.close(),
  };
}
