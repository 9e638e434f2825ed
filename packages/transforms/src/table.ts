// The one path that opens a table, for programs that work on batches of cells, as flatdata does.
export { TypedJsonWriter } from "./json/typed-writer.js";
export { describeMissingColumn, nearestName } from "./objects/missing-column.js";
export { FORMAT_NAMES, formatOfName } from "./table/format.js";
export type { Head } from "./table/head.js";
export { type OpenTable, openTable, type TakenOver } from "./table/open-table.js";
export { type OpenOptions, refuseContradictions } from "./table/options.js";
export { sourceOf, type TableSource } from "./table/source.js";
export { TableWriter, type TableWriterOptions } from "./table/table-writer.js";
export { compactJson, likeliestEncoding, readStart } from "./table/whole-text.js";
