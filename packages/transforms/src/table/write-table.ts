import type { CsvWriteOptions, TsvWriteOptions } from "@procflow/csv-wasm";
import { aBoolean, checkOptions, writeRules } from "@procflow/csv-wasm/options";
import { type AnyIterable, type Enumerable, enumerate } from "@procflow/iter";
import { describe, type Transformer } from "@procflow/iter/engine";
import type { Compression } from "../compression/compressions.js";
import { chooseOutput } from "../formats/choose-output.js";
import { aFormat, type Format, TEXT_FORMATS } from "../formats/text-formats.js";
import { type JsonWriteOptions, toJsonWithBigInts } from "../json/to-json.js";
import { aColumnList } from "../read/options.js";
import { type HeaderOptions, rowWriter } from "../rows/writers.js";
import { nameOf } from "../source/name.js";

/** The options of `writeTable`: those of the format's writer, and `format`. */
export interface WriteTableOptions extends CsvWriteOptions, TsvWriteOptions, JsonWriteOptions, HeaderOptions {
  /** By default the extension's. */
  format?: Format | undefined;
}

/**
 * Writes rows or objects to a file, in the format of its extension: `.json` is one array, `.jsonl` is lines, and
 * `.gz` or `.zst` after any of them compresses. The file changes only on success, so it may be the one that is being read.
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
  const anyRules = { ...writeRules.csv, ...writeRules.tsv, columns: aColumnList, array: aBoolean };
  checkOptions("writeTable", options, { format: aFormat, ...anyRules });
  const { format, array, compression } = chooseOutput(name, options, TEXT_FORMATS);
  if (format === undefined) {
    throw new TypeError(
      `writeTable: the name ${JSON.stringify(name)} shows no format. End it in .csv, .tsv, .json, .jsonl, .record or .lazyrow, or set the format option.`,
    );
  }
  const bytes = enumerate(items).transform(writerFor(format.name, array, options));
  await (compression ? writeCompressed(bytes, path, compression) : bytes.writeTo(path));
}

export function writerFor(
  format: Format,
  array: boolean,
  options: WriteTableOptions,
): Transformer<object, Uint8Array> {
  const { format: _format, ...own } = options;
  if (format !== "json") return rowWriter(`writeTable, for ${format}`, format, own);
  checkOptions("writeTable, for json", own, { array: aBoolean, dateOnly: aBoolean });
  return toJsonWithBigInts(array, own.dateOnly);
}

async function writeCompressed(
  bytes: Enumerable<Uint8Array>,
  path: string | URL,
  { packInto }: Compression,
): Promise<void> {
  let output = (await import("#platform")).platform.openOutput(path);
  try {
    output = (await packInto?.(output, nameOf(path))) ?? output;
    // The next rows are encoded while these are compressed on another thread.
    for await (const chunk of bytes.prefetch(2)) await output.write(chunk);
    await output.commit();
  } catch (error) {
    await output.discard();
    throw error;
  }
}
