import type {
  Batch,
  CsvReadOptions,
  RowReadOptions,
  TabularFormat,
  TsvReadOptions,
} from "@procflow/csv-wasm";
import { aBoolean, checkOptions, MAX_FIELDS } from "@procflow/csv-wasm/options";
import { keepWhole, type WholeItems } from "@procflow/iter/engine";
import { amend } from "../amend.js";
import type { Chunk, Push } from "../push.js";
import type { ReadContext } from "../read/context.js";
import { ReaderCore } from "../read/core.js";
import { decodeTable } from "../read/drivers.js";
import {
  layoutRules,
  type NoticeOptions,
  type OpenOptions,
  refuseContradictions,
  streamRules,
} from "../read/options.js";
import { type LazyRow, lazyRowsOf } from "./lazy-row.js";

/**
 * A transformer from bytes or text to single rows. Bad input ends it with a `ParseError`, after the rows
 * before the fault. The functions that make one throw a TypeError for a bad option.
 */
export type RowReader<Row> = (source: AsyncIterable<Uint8Array | string>) => WholeItems<Row>;

/** Options that every row reader adds to those of its format. */
export interface RowOptions extends NoticeOptions {
  /** Drops this many rows at the end. */
  skipFooter?: number | undefined;
  /** Drops the rows in which every field is empty, as spreadsheets save them. */
  skipEmptyRows?: boolean | undefined;
}

/** Options of the CSV row readers. */
export interface CsvOptions extends CsvReadOptions, RowOptions {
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
export function fromTsvToRows(options: TsvReadOptions & RowOptions = {}): RowReader<string[]> {
  return reader("fromTsvToRows", "tsv", options, toRows);
}

/** Reads TSV as `LazyRow`s. */
export function fromTsvToLazyRows(options: TsvReadOptions & RowOptions = {}): RowReader<LazyRow> {
  return reader("fromTsvToLazyRows", "tsv", options, toLazyRows);
}

/** Reads the record format as arrays of strings. */
export function fromRecordToRows(options: RowReadOptions & RowOptions = {}): RowReader<string[]> {
  return reader("fromRecordToRows", "record", options, toRows);
}

/** Reads the record format as `LazyRow`s. */
export function fromRecordToLazyRows(options: RowReadOptions & RowOptions = {}): RowReader<LazyRow> {
  return reader("fromRecordToLazyRows", "record", options, toLazyRows);
}

/** Reads the lazyrow format as `LazyRow`s. */
export function fromLazyRowBinary(options: RowReadOptions & RowOptions = {}): RowReader<LazyRow> {
  return reader("fromLazyRowBinary", "lazyrow", options, toLazyRows);
}

const rowRules = { skipFooter: layoutRules.skipFooter, skipEmptyRows: aBoolean };

/** What a reader of CSV rows takes beside the options of its parser. */
export const csvRowRules = { ...rowRules, sniff: aBoolean };

const LAZY_BATCH_BYTES = 1 << 16;

const rules = {
  csv: { ...streamRules.csv, ...csvRowRules },
  tsv: { ...streamRules.tsv, ...rowRules },
  record: { ...streamRules.record, ...rowRules },
  lazyrow: { ...streamRules.lazyrow, ...rowRules },
};

/** Reads one input as groups of rows. A title is content, and only a reader that needs a header may drop it. */
export function readRows<Row>(
  options: OpenOptions,
  context: ReadContext,
  take: (batch: Batch) => Iterable<Row[]>,
): Push<Chunk, readonly Row[]> {
  const own = amend(options, { sniff: options.sniff ?? false, header: false, names: false });
  return new ReaderCore(own, context, { rows: () => ({ take }) });
}

function reader<Row>(
  caller: string,
  format: TabularFormat,
  given: CsvOptions,
  toItems: (batch: Batch) => Iterable<Row[]>,
): RowReader<Row> {
  checkOptions(caller, given, rules[format]);
  const options: OpenOptions = { format, names: false, ...given };
  // Lazy rows make no strings, and so need no limit.
  if (toItems === toRows) options.maxFields ??= MAX_FIELDS;
  // A lazy row keeps its whole batch.
  else options.batchBytes = LAZY_BATCH_BYTES;
  refuseContradictions(format, options);
  return keepWhole(decodeTable(options, (context) => readRows(options, context, toItems)));
}

function toRows(batch: Batch): Iterable<string[][]> {
  return batch.toRowGroups();
}

function toLazyRows(batch: Batch): LazyRow[][] {
  return [lazyRowsOf(batch.toTable())];
}
