import { type CsvReadOptions, type CsvWriteOptions, Writer } from "@procflow/csv-wasm";
import { checkOptions, MAX_FIELDS, writeRules } from "@procflow/csv-wasm/options";
import { describe } from "@procflow/iter/engine";
import { amend } from "../amend.js";
import type { Selection, TypedRow, Types, TypingOptions, ValueOptions } from "../objects/options.js";
import {
  type AllObjectOptions,
  keyedRules,
  type ObjectOptions,
  readObjects,
  schemaOptionsOf,
} from "../objects/read-objects.js";
import { applySchemaNow, type Placed } from "../objects/schema.js";
import type { Chunk } from "../push.js";
import { ReadContext } from "../read/context.js";
import { readWhole } from "../read/drivers.js";
import { aColumnList, formatRules, refuseContradictions } from "../read/options.js";
import { type CsvOptions, csvRowRules, readRows } from "../rows/readers.js";
import { RowEncoder } from "../rows/row-encoder.js";
import type { HeaderOptions } from "../rows/writers.js";

const rowRules = { ...formatRules.csv, ...csvRowRules };
const objectRules = { ...formatRules.csv, ...keyedRules };
const textRules = { ...writeRules.csv, columns: aColumnList };

/** Reads a whole CSV text as rows, as `fromCsvToRows` does. Throws a `ParseError` for bad input. */
export function parseCsv(text: string | Uint8Array, options: CsvOptions = {}): string[][] {
  checkOptions("parseCsv", options, rowRules);
  const own = amend(options, { format: "csv", maxFields: options.maxFields ?? MAX_FIELDS });
  const reader = readRows(own, new ReadContext(options.onNotice), (batch) => batch.toRowGroups());
  return collect(readWhole("parseCsv", text, reader));
}

/**
 * Reads a whole CSV text as objects, as `fromCsvToObjects` does. Throws a `ParseError` for bad input, and a
 * TypeError for a schema that is asynchronous.
 */
export function parseCsvToObjects<const S extends Selection = undefined, const Y extends Types = undefined>(
  text: string | Uint8Array,
  options: CsvReadOptions & ObjectOptions<unknown> & TypingOptions<S, Y>,
): TypedRow<S, Y>[];
export function parseCsvToObjects<T = Record<string, string>>(
  text: string | Uint8Array,
  options?: CsvReadOptions & ObjectOptions<T> & ValueOptions,
): T[];
export function parseCsvToObjects(text: Chunk, options: AllObjectOptions<unknown> = {}): unknown[] {
  checkOptions("parseCsvToObjects", options, objectRules);
  const own = amend(options, { format: "csv", keyed: true });
  refuseContradictions("csv", own);
  const context = new ReadContext(options.onNotice);
  const groups = readWhole("parseCsvToObjects", text, readObjects<Placed>(own, context));
  return options.schema ? applySchemaNow(groups, schemaOptionsOf(options, context)) : collect(groups);
}

/** Writes rows or objects as CSV text, as `toCsv` does. Throws a `WriteError` for what CSV cannot hold. */
export function formatCsv(items: Iterable<object>, options: CsvWriteOptions & HeaderOptions = {}): string {
  if (typeof items === "string" || !(Symbol.iterator in Object(items))) {
    const advice =
      Symbol.asyncIterator in Object(items) ? " For a stream, use .transform(toCsv()).text()." : "";
    throw new TypeError(`formatCsv takes an array of rows or objects, but got ${describe(items)}.${advice}`);
  }
  checkOptions("formatCsv", options, textRules);
  const { columns, ...own } = options;
  const encoder = new RowEncoder(new Writer("csv", own), columns);
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  let text = "";
  const add = (chunks: Iterable<Uint8Array>) => {
    for (const bytes of chunks) text += decoder.decode(bytes, { stream: true });
  };
  try {
    for (const item of items) if (encoder.write(item)) add(encoder.flush());
    add(encoder.flush());
    return text;
  } finally {
    encoder.close();
  }
}

function collect<T>(groups: Iterable<readonly T[]>): T[] {
  const items: T[] = [];
  for (const group of groups) for (const item of group) items.push(item);
  return items;
}
