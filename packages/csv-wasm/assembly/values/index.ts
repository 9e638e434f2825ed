// The kernels that turn the text of cells into typed values.
export { openColumns, readColumn } from "./columns";
export { readDate } from "./date";
export { kindOf } from "./kind";
export { nearestNumber, numberTraits, readNumber, writeNumber } from "./number";
export { findRepeats } from "./repeats";
export { readBoolean } from "./words";
