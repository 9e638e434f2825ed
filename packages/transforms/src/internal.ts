// Plumbing for the other procflow packages. It promises users nothing.
export { createNotice, noticeSink, type Tell, type Wording } from "./notice.js";
export { keysOfHeader } from "./objects/header.js";
export { missingColumn } from "./objects/missing-column.js";
export { namedTypes, type Selection, type Types } from "./objects/options.js";
export { nameOf } from "./table/source.js";
