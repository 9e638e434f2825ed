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
export { RowEditor, type Splice } from "./cells/row-editor.js";
export { cellsOfTexts } from "./cells/rows.js";
export type { KeyType, KeyTypes } from "./cells/value-form.js";
export {
  type Aggregated,
  Aggregator,
  type AggregatorSettings,
  type Measure,
} from "./groups/aggregator.js";
export { Differ } from "./groups/differ.js";
export { GroupHead } from "./groups/group-head.js";
export { LastRows } from "./groups/last-rows.js";
export { Sampler } from "./groups/sampler.js";
export { Spreader } from "./groups/spreader.js";
export { contradiction } from "./options/check.js";
export { hasNulls } from "./options/syntax.js";
export { type Clues, type Decision, decideReading, doubtMarks, reviewAuto } from "./readings/decide.js";
export { type ColumnFindings, type Finding, type Remark, remarksOnReadings } from "./readings/findings.js";
export { SAMPLE_BYTES, Survey } from "./readings/survey.js";
export { adviseReading } from "./values/fault.js";
export { periodOf } from "./values/of-text.js";
export { CellBuilder } from "./write/cell-builder.js";
export { isRecord, jsonWithBigInts, RawCell } from "./write/raw-cell.js";
