export { JsonParser, type JsonParserOptions } from "./json/cell-parser.js";
export { JsonCompactor } from "./json/compactor.js";
export type { JsonDoubt } from "./json/doubts.js";
export { JsonKeyFinder } from "./json/key-finder.js";
export { KindFinder } from "./json/kind-finder.js";
export { type JsonInputOptions, jsonInputRules } from "./json/options.js";
export { type JsonValueOptions, JsonValueParser } from "./json/value-parser.js";
export type { JsonType } from "./options/writer.js";
