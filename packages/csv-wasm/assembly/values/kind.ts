import { TAG_BIGINT, TAG_BOOLEAN, TAG_NULL } from "../contract";
import { byteAt, isTag } from "../vectors";
import { KIND_BOOLEAN, KIND_NUMBER, KIND_TEXT, LOSSY } from "./contract";
import { nearestNumber, numberTraits } from "./number";
import { isNull, readBoolean } from "./words";

/** What "auto" may make of a text without losing anything: one of the KIND_ bits, or 0 for a null. */
export function kindOf(at: usize, end: usize, decimal: u32, nulls: usize): i32 {
  const tag = byteAt(at);
  if (at < end && isTag(tag)) {
    if (tag >= <u32>TAG_NULL || isNull(at + 1, end, nulls)) return 0;
    return tag <= <u32>TAG_BIGINT ? KIND_NUMBER : tag === TAG_BOOLEAN ? KIND_BOOLEAN : KIND_TEXT;
  }
  if (isNull(at, end, nulls)) return 0;
  // Not so for NaN.
  if (nearestNumber(at, end, decimal) >= -Infinity) return numberTraits() & LOSSY ? KIND_TEXT : KIND_NUMBER;
  return readBoolean(at, end) < 0 ? KIND_TEXT : KIND_BOOLEAN;
}
