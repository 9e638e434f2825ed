import { COMMENT } from "./read/state";
import { REPORT } from "./report";

export { indexCells } from "./index-cells";
export { narrowFields } from "./narrow";
export { openReader, readDelimited } from "./read/delimited";
export { readLazyRows } from "./read/lazyrow";
// Exported only to stay a function of its own, which the engines optimise much sooner than a large one.
export { vectorRows } from "./read/vector-rows";
export { selectFields } from "./select-fields";
export { widenFields } from "./widen";
export { openWriter, writeDelimited } from "./write/delimited";
export { writeJson } from "./write/json";
export { writeLazyRows } from "./write/lazyrow";

export function reportAddress(): usize {
  return REPORT;
}

export function commentAddress(): usize {
  return COMMENT;
}

/** The kernels allocate nothing. The binding lays its buffers out from here on. */
export function freeAddress(): usize {
  return __heap_base;
}
