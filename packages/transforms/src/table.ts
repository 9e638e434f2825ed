// The one path that opens a table, for programs that work on batches of cells, as flatdata does.

export { formatOfName } from "./formats/names.js";
export { FORMAT_NAMES } from "./formats/text-formats.js";
export { TypedJsonWriter } from "./json/typed-writer.js";
export { describeMissingColumn, nearestName } from "./objects/missing-column.js";
export type { Head } from "./read/head.js";
export { type OpenOptions, refuseContradictions } from "./read/options.js";
export { sourceOf, type TableSource } from "./source/source.js";
export { type OpenTable, openTable, type TakenOver } from "./table/open-table.js";
export { TableWriter, type TableWriterOptions } from "./table/table-writer.js";
export { compactJson, likeliestEncoding, readStart } from "./table/whole-text.js";
