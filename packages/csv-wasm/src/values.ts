export { KIND_BOOLEAN, KIND_NUMBER, KIND_TEXT } from "../assembly/values/contract.js";
export { addKinds, type Column, type Notation } from "./values/columns.js";
export { type BadValue, showText, valueFault } from "./values/fault.js";
export {
  AUTO_ROWS,
  type DateOrder,
  type Decimal,
  decimalCode,
  encodeNulls,
  isNullWord,
  trimSpaces,
  typeOfKinds,
  type ValueType,
} from "./values/notation.js";
export { ObjectBuilder } from "./values/object-builder.js";
export { amountOf, bigintOf, booleanOf, dateOf, isNumeric, kindOfText, numberOf } from "./values/of-text.js";
export type { ColumnReading } from "./values/reading.js";
