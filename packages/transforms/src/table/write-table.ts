import type { CsvWriteOptions, TsvWriteOptions } from "@procflow/csv-wasm";
import { aBoolean, checkOptions, writeRules } from "@procflow/csv-wasm/options";
import { type AnyIterable, enumerate, gzip } from "@procflow/iter";
import { describe, type Transformer } from "@procflow/iter/engine";
import { aFormat, type Format, formatOfName } from "../formats/recognise.js";
import { type JsonWriteOptions, toJsonWithBigInts } from "../json/to-json.js";
import { aColumnList } from "../read/options.js";
import { type HeaderOptions, rowWriter } from "../rows/writers.js";
import { nameOf } from "../source/source.js";

/** The options of `writeTable`: those of the format's writer, and `format`. */
export interface WriteTableOptions extends CsvWriteOptions, TsvWriteOptions, JsonWriteOptions, HeaderOptions {
  /** By default the extension's. */
  format?: Format | undefined;
}

/**
 * Writes rows or objects to a file, in the format of its extension: `.json` is one array, `.jsonl` is lines, and
 * `.gz` after any of them compresses. The file changes only on success, so it may be the one that is being read.
 * Rejects with a TypeError for a bad argument, and with a `WriteError` for a row that the format cannot hold.
 */
export async function writeTable(
  items: AnyIterable<object>,
  path: string | URL,
  options: WriteTableOptions = {},
): Promise<void> {
  if (typeof items === "string" || items instanceof URL)
    throw new TypeError("writeTable takes the items first, and then the path.");
  if (typeof path !== "string" && !(path instanceof URL))
    throw new TypeError(`writeTable: the path must be a string or a file: URL, but got ${describe(path)}.`);
  if (items === undefined || items === null)
    throw new TypeError(`writeTable: the items must be an iterable, but got ${describe(items)}.`);
  const name = nameOf(path);
  const bytes = enumerate(items).transform(writerFor(name, options));
  await (/\.gz$/i.test(name) ? bytes.transform(gzip) : bytes).writeTo(path);
}

function writerFor(name: string, options: WriteTableOptions): Transformer<object, Uint8Array> {
  const anyRules = { ...writeRules.csv, ...writeRules.tsv, columns: aColumnList, array: aBoolean };
  checkOptions("writeTable", options, { format: aFormat, ...anyRules });
  const { format = formatOfName(name), ...own } = options;
  if (format === undefined) {
    throw new TypeError(
      `writeTable: the name ${JSON.stringify(name)} shows no format. End it in .csv, .tsv, .json, .jsonl, .record or .lazyrow, or set the format option.`,
    );
  }
  if (format !== "json") return rowWriter(`writeTable, for ${format}`, format, own);
  checkOptions("writeTable, for json", own, { array: aBoolean });
  return toJsonWithBigInts(own.array ?? /\.json(\.gz)?$/i.test(name));
}
