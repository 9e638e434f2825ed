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
export { readRules } from "./options/reader.js";
export { writeRules } from "./options/writer.js";
