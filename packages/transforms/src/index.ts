export {
  type Batch,
  type CsvWriteOptions,
  type CsvWriteOptions as CsvStringifyOptions,
  type Narrowing,
  ParseError,
  type ParseErrorCode,
  Parser,
  type Position,
  type Repair,
  type RowReadOptions,
  type TabularFormat,
  type TsvDialect,
  type TsvReadOptions,
  type TsvWriteOptions,
  useWasmModule,
  WriteError,
  type WriteErrorCode,
  Writer,
  type WriterOptions,
} from "@procflow/csv-wasm";
export { convert } from "./convert/convert.js";
export { type Converter, createConverter } from "./convert/converter.js";
export type { ConvertOptions } from "./convert/options.js";
export { FIELD_SEPARATOR, type Format, RECORD_SEPARATOR } from "./formats/text-formats.js";
export { fromJsonToRows, type JsonReadOptions } from "./json/from-json.js";
export { jsonKeys } from "./json/json-keys.js";
export { type JsonWriteOptions, toJson } from "./json/to-json.js";
export type { Notice } from "./notice.js";
export type { ColumnType, TypedRow, TypingOptions, ValueOptions } from "./objects/options.js";
export type { ObjectOptions } from "./objects/read-objects.js";
export { fromCsvToObjects, fromTsvToObjects } from "./objects/readers.js";
export type { Schema } from "./objects/schema.js";
export { LazyRow } from "./rows/lazy-row.js";
export {
  type CsvOptions,
  type CsvOptions as CsvParseOptions,
  fromCsvToLazyRows,
  fromCsvToRows,
  fromLazyRowBinary,
  fromRecordToLazyRows,
  fromRecordToRows,
  fromTsvToLazyRows,
  fromTsvToRows,
  type RowOptions,
  type RowReader,
} from "./rows/readers.js";
export {
  type HeaderOptions,
  type RowWriter,
  toCsv,
  toLazyRowBinary,
  toRecord,
  toTsv,
} from "./rows/writers.js";
export type { Dialect, KnownDialect } from "./sniff/dialect.js";
export { sniff } from "./sniff/sniff.js";
export { withSniffing } from "./sniff/with-sniffing.js";
export type { Progress } from "./source/progress.js";
export type { TableInput } from "./source/source.js";
export { type ReadTableOptions, readTable } from "./table/read-table.js";
export { formatCsv, parseCsv, parseCsvToObjects } from "./table/text.js";
export { type WriteTableOptions, writeTable } from "./table/write-table.js";
