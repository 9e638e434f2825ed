export {
  aBoolean,
  aFunction,
  aListOf,
  anInteger,
  checkOptions,
  oneOf,
  type Rule,
  type Rules,
} from "./options/check.js";
export { MAX_FIELDS, readRules } from "./options/reader.js";
export { aReadSeparator, aSeparator } from "./options/syntax.js";
export { writeRules } from "./options/writer.js";
