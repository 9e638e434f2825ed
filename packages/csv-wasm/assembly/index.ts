// The scans, `exactFields`, `copyChosenRows` and `validTextEnd` are exported only to stay functions of their own,
// which the engines optimise much sooner than one large function.
import { REPORT } from "./report";

export { countCells, indexCells } from "./index-cells";
export { narrowFields } from "./narrow";
export { keepFields } from "./read/batch";
export { openReader, readDelimited, reportPosition, skipRows } from "./read/delimited";
export { exactFields } from "./read/exact-field";
export { readLazyRows } from "./read/lazyrow";
export {
  anyCells,
  anyChoice,
  anyCount,
  crlfCells,
  crlfChoice,
  crlfCount,
  plainCells,
  plainChoice,
  plainCount,
} from "./read/regular-rows";
export { copyChosenRows } from "./read/select";
export { validTextEnd } from "./read/utf8";
export { selectFields } from "./select-fields";
export { dropTags, readTagged, restyle } from "./tags";
export { widenFields } from "./widen";
export { openWriter, writeDelimited } from "./write/delimited";
export { guardFormulas } from "./write/formulas";
export { writeLazyRows } from "./write/lazyrow";

export function reportAddress(): usize {
  return REPORT;
}

/** The kernels allocate nothing. The binding lays its buffers out from here on. */
export function freeAddress(): usize {
  return __heap_base;
}
