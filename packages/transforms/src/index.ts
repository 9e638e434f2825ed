export {
  type Batch,
  type CsvWriteOptions,
  ParseError,
  type ParseErrorCode,
  Parser,
  type Repair,
  type RowReadOptions,
  type TabularFormat,
  type TsvDialect,
  type TsvReadOptions,
  type TsvWriteOptions,
  useWasmModule,
  WriteError,
  type WriteErrorCode,
} from "@procflow/csv-wasm";
export { convert } from "./convert/convert.js";
export { type Converter, createConverter } from "./convert/converter.js";
export type { ConvertOptions, Format } from "./convert/options.js";
export { jsonKeys } from "./json/conversions.js";
export { fromJsonToRows, type JsonReadOptions } from "./json/from-json.js";
export { type JsonWriteOptions, toJson } from "./json/to-json.js";
export { fromCsvToObjects, fromTsvToObjects, type ObjectOptions } from "./objects/readers.js";
export type { Schema } from "./objects/schema.js";
export { LazyRow } from "./rows/lazy-row.js";
export {
  type CsvOptions,
  fromCsvToLazyRows,
  fromCsvToRows,
  fromLazyRowBinary,
  fromRecordToLazyRows,
  fromRecordToRows,
  fromTsvToLazyRows,
  fromTsvToRows,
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
