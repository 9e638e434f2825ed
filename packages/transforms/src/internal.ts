// Plumbing for the other procflow packages. It promises users nothing.

export { COMPRESSIONS, type Compression, loadZip, type SeekableFile } from "./compression/compressions.js";
export { inFile, isUnpackError } from "./compression/errors.js";
export type { ZipEntry } from "./compression/zip.js";
export { chooseOutput, type OutputChoice } from "./formats/choose-output.js";
export { formatOfNameIn } from "./formats/names.js";
export { type NamedFormat, TEXT_FORMATS, type TextFormat } from "./formats/text-formats.js";
export { createNotice, noticeSink, type Tell, type Wording } from "./notice.js";
export { convertText, Refusal } from "./objects/convert-text.js";
export { keysOfHeader } from "./objects/header.js";
export { MarkWatch } from "./objects/mark-watch.js";
export { missingColumn } from "./objects/missing-column.js";
export { indexOfName } from "./objects/names.js";
export { namedTypes, type Selection, type Types } from "./objects/options.js";
export { applySchema } from "./objects/schema.js";
export { namesOf } from "./read/head.js";
export { headerRowsOf } from "./read/options.js";
export { doubtEndOfSheet } from "./read/sheet.js";
export { nameOf } from "./source/name.js";
export { checkReadOptions, readSource } from "./table/read-table.js";
export { unpacked } from "./table/whole-text.js";
export { writerFor } from "./table/write-table.js";
