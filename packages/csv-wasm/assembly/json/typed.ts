// Cells as JSON's numbers, booleans and nulls. What a text means is up to ../values.
import { NO_FIELDS, ROW_END, TAG_BIGINT, TAG_BOOLEAN, TAG_NULL } from "../contract";
import { INTEGER, KIND_BOOLEAN, KIND_NUMBER, KIND_TEXT, LOSSY } from "../values/contract";
import { kindOf } from "../values/kind";
import { nearestNumber, numberTraits, writeNumber } from "../values/number";
import { COMMA, MINUS, POINT, ZERO } from "../values/text";
import { isNull, readBooleanOrLetter } from "../values/words";
import { byteAt, cellEnds, firstMarked, isTag, splat } from "../vectors";
import { AS_BOOLEAN, AS_GUESSED_NUMBER, AS_INTEGER } from "./contract";
import { FALSE, NULL, TRUE } from "./tokens";

namespace notation {
  export let decimal: u32 = 0;
  export let nulls: usize = 0;
  /** Whether a text that JSON takes for a number means just that. */
  export let isPlain: bool = true;
}

/** Takes the decimal mark and the list of nulls as ../values does. */
export function setNotation(decimal: u32, nulls: usize): void {
  notation.decimal = decimal;
  notation.nulls = nulls;
  notation.isPlain = decimal !== COMMA && nulls === 0;
}

/** Joins the kind of each of the first `count` fields of each row to its byte in `kinds`, with OR. */
export function joinKinds(cells: usize, end: usize, kinds: usize, count: usize): void {
  for (let at = cells; at < end; ) {
    if (byteAt(at) === NO_FIELDS) at++;
    for (let slot = kinds; slot < kinds + count; slot++) {
      const fieldEnd = cellEnd(at);
      const known = byteAt(slot);
      if ((known & KIND_TEXT) === 0) {
        const kind = isPlainNumber(at, fieldEnd) ? KIND_NUMBER : kindOfCell(at, fieldEnd);
        if ((kind & ~known) !== 0) store<u8>(slot, known | kind);
      }
      at = fieldEnd + <usize>(byteAt(fieldEnd) !== ROW_END);
    }
    while (byteAt(at++) !== ROW_END) {}
  }
}

function kindOfCell(at: usize, end: usize): i32 {
  const tag = byteAt(at);
  if (!isTag(tag)) return kindOf(at, end, notation.decimal, notation.nulls);
  if (tag >= <u32>TAG_NULL) return 0;
  return tag <= <u32>TAG_BIGINT ? KIND_NUMBER : tag === TAG_BOOLEAN ? KIND_BOOLEAN : KIND_TEXT;
}

export function cellEnd(start: usize): usize {
  let at = start;
  let length: usize;
  do {
    length = firstMarked(cellEnds(v128.load(at)));
    at += length;
  } while (length === 16);
  return at;
}

/** Returns the end of what it wrote, or 0 for a text that the type refuses. */
export function writeTyped(at: usize, end: usize, type: i32, out: usize): usize {
  if (type > AS_GUESSED_NUMBER || !isPlainNumber(at, end)) return writeOther(at, end, type, out);
  v128.store(out, v128.load(at));
  return out + (end - at);
}

function writeOther(at: usize, end: usize, type: i32, out: usize): usize {
  if (isNull(at, end, notation.nulls)) {
    store<u32>(out, NULL);
    return out + 4;
  }
  if (type === AS_BOOLEAN) {
    const value = readBooleanOrLetter(at, end);
    store<u64>(out, value === 1 ? <u64>TRUE : FALSE);
    return value < 0 ? 0 : out + 5 - value;
  }
  // Not so for NaN.
  if (!(nearestNumber(at, end, notation.decimal) >= -Infinity)) return 0;
  if (type === AS_GUESSED_NUMBER && (numberTraits() & LOSSY) !== 0) return 0;
  if (type === AS_INTEGER && (numberTraits() & INTEGER) === 0) return 0;
  return writeNumber(at, end, notation.decimal, out);
}

/**
 * Most numbers are JSON as they stand, and too short for a double to lose anything, so their value is not needed.
 *
 *   text      - 3 1 . 9 5
 *   others      . . 1 . .     none, or one point that is neither first nor last
 */
function isPlainNumber(start: usize, end: usize): bool {
  const at = start + <usize>(byteAt(start) === MINUS);
  const length = <u32>(end - at);
  const bytes = v128.load(at);
  const all: u32 = (1 << length) - 1;
  const others = <u32>i8x16.bitmask(i8x16.gt_u(i8x16.sub(bytes, splat(ZERO)), splat(9))) & all;
  const points = <u32>i8x16.bitmask(i8x16.eq(bytes, splat(POINT))) & (all >> 1) & ~1;
  const leadingZero = <u32>(byteAt(at) === ZERO) & ((all & ~others) >> 1);
  const faults = (others & ~points) | (others & (others - 1)) | leadingZero | <u32>(length - 1 >= 15);
  return faults === 0 && notation.isPlain;
}
