export { ParseError, type ParseErrorCode, type Repair, WriteError, type WriteErrorCode } from "./errors.js";
export { useWasmModule } from "./kernels.js";
export type {
  CsvReadOptions,
  Narrowing,
  ParserOptions,
  RowReadOptions,
  TsvReadOptions,
} from "./options/reader.js";
export type { TabularFormat, TsvDialect } from "./options/syntax.js";
export type { CsvWriteOptions, TsvWriteOptions, WriterOptions } from "./options/writer.js";
export { type Batch, BatchBuffer } from "./read/batch.js";
export { Parser, type Position, parseCsv } from "./read/parser.js";
export type { Table } from "./read/table.js";
export type { Setting, Spell, Wording } from "./wording.js";
export { Writer } from "./write/writer.js";
