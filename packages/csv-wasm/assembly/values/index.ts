// The kernels that turn the text of cells into typed values.
export { amountUnit, writeAmount } from "./amount";
export { readColumn } from "./columns";
export { dateNanoseconds, dateTraits, readDate } from "./date";
export { kindOf } from "./kind";
export { lastNumber, nearestNumber, numberTraits, readNumber, writeNumber } from "./number";
export { findRepeats } from "./repeats";
export { readBooleanOrLetter } from "./words";
