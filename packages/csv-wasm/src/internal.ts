// Plumbing for the other procflow packages. It promises users nothing.
export {
  FIELD_END,
  FIRST_TAG,
  NO_FIELDS,
  ROW_END,
  TAG_BIGINT,
  TAG_BOOLEAN,
  TAG_DATE,
  TAG_MISSING,
  TAG_NESTED,
  TAG_NULL,
  TAG_NUMBER,
} from "../assembly/contract.js";
export { type CastColumn, Caster, type CastSettings } from "./cells/caster.js";
export { cellsOfTexts } from "./cells/rows.js";
export { hasNulls } from "./options/syntax.js";
export { type Clues, type Decision, decideReading, reviewAuto } from "./readings/decide.js";
export { type ColumnFindings, type Finding, type Remark, remarksOnReadings } from "./readings/findings.js";
export { SAMPLE_BYTES, Survey } from "./readings/survey.js";
export { adviseReading } from "./values/fault.js";
export { periodOf } from "./values/of-text.js";
export { CellBuilder } from "./write/cell-builder.js";
export { isRecord, jsonWithBigInts, RawCell } from "./write/raw-cell.js";
