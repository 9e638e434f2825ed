import {
  type Batch,
  type CsvReadOptions,
  Parser,
  type ParserOptions,
  type RowReadOptions,
  type TabularFormat,
  type TsvReadOptions,
} from "@procflow/csv-wasm";
import { aBoolean, checkOptions, readRules } from "@procflow/csv-wasm/options";
import { decodeWith, keepWhole, type WholeItems } from "@procflow/iter/engine";
import { batchDecoder, type Chunk } from "./batch-decoder.js";
import { type LazyRow, lazyRowsOf } from "./lazy-row.js";
import { sniffedDecoder } from "./sniffed-decoder.js";

/**
 * A transformer from bytes or text to single rows. Bad input ends it with a `ParseError`, after the rows
 * before the fault. The functions that make one throw a TypeError for a bad option.
 */
export type RowReader<Row> = (source: AsyncIterable<Uint8Array | string>) => WholeItems<Row>;

/** Options of the CSV row readers. */
export interface CsvOptions extends CsvReadOptions {
  /** Guesses the separator and the quote, where they are not given, from the start of the input. */
  sniff?: boolean;
}

/** Reads CSV as arrays of strings. A header is the first row. */
export function fromCsvToRows(options: CsvOptions = {}): RowReader<string[]> {
  return reader("fromCsvToRows", "csv", options, toRows);
}

/** Reads CSV as `LazyRow`s. */
export function fromCsvToLazyRows(options: CsvOptions = {}): RowReader<LazyRow> {
  return reader("fromCsvToLazyRows", "csv", options, toLazyRows);
}

/** Reads TSV as arrays of strings. A header is the first row. */
export function fromTsvToRows(options: TsvReadOptions = {}): RowReader<string[]> {
  return reader("fromTsvToRows", "tsv", options, toRows);
}

/** Reads TSV as `LazyRow`s. */
export function fromTsvToLazyRows(options: TsvReadOptions = {}): RowReader<LazyRow> {
  return reader("fromTsvToLazyRows", "tsv", options, toLazyRows);
}

/** Reads the record format as arrays of strings. */
export function fromRecordToRows(options: RowReadOptions = {}): RowReader<string[]> {
  return reader("fromRecordToRows", "record", options, toRows);
}

/** Reads the record format as `LazyRow`s. */
export function fromRecordToLazyRows(options: RowReadOptions = {}): RowReader<LazyRow> {
  return reader("fromRecordToLazyRows", "record", options, toLazyRows);
}

/** Reads the lazyrow format as `LazyRow`s. */
export function fromLazyRowBinary(options: RowReadOptions = {}): RowReader<LazyRow> {
  return reader("fromLazyRowBinary", "lazyrow", options, toLazyRows);
}

const rules = { ...readRules, csv: { ...readRules.csv, sniff: aBoolean } };

function reader<Row>(
  caller: string,
  format: TabularFormat,
  options: CsvOptions,
  toItems: (batch: Batch) => Iterable<Row[]>,
): RowReader<Row> {
  checkOptions(caller, options, rules[format]);
  const { sniff, ...own } = options;
  // Options that contradict each other throw here, at the call.
  new Parser(format, own);
  const open = (settled: ParserOptions) => batchDecoder(format, settled, toItems);
  // A title is content, and only a reader that needs a header may drop it.
  const create = sniff
    ? () => sniffedDecoder("csv", { ...own, skipLines: own.skipLines ?? 0 }, open)
    : () => open(own);
  return keepWhole(decodeWith<Chunk, Row>(create));
}

function toRows(batch: Batch): Iterable<string[][]> {
  return batch.toRowGroups();
}

function toLazyRows(batch: Batch): LazyRow[][] {
  return [lazyRowsOf(batch.toTable())];
}
