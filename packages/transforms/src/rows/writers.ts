import {
  type CsvWriteOptions,
  type TabularFormat,
  type TsvWriteOptions,
  Writer,
  type WriterOptions,
} from "@procflow/csv-wasm";
import { checkOptions, writeRules } from "@procflow/csv-wasm/options";
import { encodeWith, type Transformer } from "@procflow/iter/engine";
import { aColumnList } from "../read/options.js";
import { RowEncoder } from "./row-encoder.js";

/**
 * A transformer to bytes from rows, `LazyRow`s, arrays of either, or objects. A row that the format cannot
 * hold ends it with a `WriteError`, after the rows before it. The functions that make one throw a
 * TypeError for a bad option.
 */
export type RowWriter = Transformer<object, Uint8Array>;

/** The option that all row writers share. */
export interface HeaderOptions {
  /** The header, written first, and the keys that objects may have. By default the first object's keys. */
  columns?: readonly string[];
}

/** Writes CSV, with CRLF after each row and quotes where they are needed. */
export function toCsv(options: CsvWriteOptions & HeaderOptions = {}): RowWriter {
  return rowWriter("toCsv", "csv", options);
}

/** Writes TSV. The default dialect refuses a field with a tab or a line break. */
export function toTsv(options: TsvWriteOptions & HeaderOptions = {}): RowWriter {
  return rowWriter("toTsv", "tsv", options);
}

/** Writes the record format. It refuses a field with the byte 0x1E or 0x1F. */
export function toRecord(options: HeaderOptions = {}): RowWriter {
  return rowWriter("toRecord", "record", options);
}

/** Writes the lazyrow format, which holds any text. */
export function toLazyRowBinary(options: HeaderOptions = {}): RowWriter {
  return rowWriter("toLazyRowBinary", "lazyrow", options);
}

/** The writer of any tabular format. */
export function rowWriter(
  caller: string,
  format: TabularFormat,
  options: WriterOptions & HeaderOptions,
): RowWriter {
  checkOptions(caller, options, { ...writeRules[format], columns: aColumnList });
  const { columns, ...own } = options;
  // Options that contradict each other throw here, at the call.
  new Writer(format, own);
  return encodeWith(() => new RowEncoder(new Writer(format, own), columns));
}
