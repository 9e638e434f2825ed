import { NO_FIELDS } from "../contract";
import { entry } from "../index-cells";
import { byteAt } from "../vectors";
import {
  AS_BOOLEAN,
  AS_DATE,
  AS_GUESSED_BOOLEAN,
  AS_GUESSED_NUMBER,
  AS_KIND,
  AS_PRESENCE,
  LOSSY,
  NULL_VALUE,
  READING_DECIMAL,
  READING_NULLS,
  TOO_LARGE,
} from "./contract";
import { kindOf } from "./kind";
import { numberTraits } from "./number";
import { readValue, textStart, typeOf } from "./reading";
import { ZERO } from "./text";
import { isNull, readBoolean, readBooleanOrLetter } from "./words";

/**
 * Writes a double for each indexed row: the column's value by its reading, or NULL_VALUE, or NaN for a bad one.
 * A field that a row lacks is empty. Returns how many are bad.
 */
export function readColumn(
  cells: usize,
  starts: usize,
  rows: usize,
  rowCount: usize,
  column: usize,
  reading: usize,
  output: usize,
): i32 {
  const how = typeOf(reading);
  // A list of nulls may hold digits.
  const takesDigits = how <= AS_GUESSED_NUMBER && load<u32>(reading, READING_NULLS) === 0;
  const keepsZeros = how === AS_GUESSED_NUMBER;
  let bad = 0;
  for (let row: usize = 0; row < rowCount; row++) {
    const field = entry(rows, row) + column;
    let at = cells;
    let end = at;
    if (field < entry(rows, row + 1)) {
      at += entry(starts, field);
      end += entry(starts, field + 1) - 1;
    }
    const length = end - at;
    // Up to eight digits, moved to the top of a word. Adding 0x76 carries any other byte into its top bit.
    const shift = 32 - <u64>length * 4;
    const digits = ((load<u64>(at) ^ 0x3030303030303030) << shift) << shift;
    const isShort = length <= 8 && (((digits + 0x7676767676767676) | digits) & 0x8080808080808080) === 0;
    if (takesDigits && isShort && !(keepsZeros && length > 1 && byteAt(at) === ZERO)) {
      // Empty fields come at random, and only a choice between integers needs no branch.
      const bits = select<u64>(
        reinterpret<u64>(<f64>sum(digits)),
        reinterpret<u64>(<f64>NULL_VALUE),
        length > 0,
      );
      store<u64>(output + row * 8, bits);
    } else {
      const value = readCell(at, byteAt(at) === NO_FIELDS ? at : end, reading);
      bad += <i32>!(value <= Infinity);
      store<f64>(output + row * 8, value);
    }
  }
  return bad;
}

/** The number that eight digits make, the first in the lowest byte: summed in pairs, fours and eights. */
function sum(digits: u64): i32 {
  const pairs = ((digits * (10 * 256 + 1)) >> 8) & 0x00ff00ff00ff00ff;
  const fours = ((pairs * (100 * 65536 + 1)) >> 16) & 0x0000ffff0000ffff;
  return <i32>((fours * (10000 * 4294967296 + 1)) >> 32);
}

function readCell(start: usize, end: usize, reading: usize): f64 {
  const how = typeOf(reading);
  const nulls = load<u32>(reading, READING_NULLS);
  const at = textStart(start, end);
  if ((at === end && at !== start) || isNull(at, end, nulls)) return NULL_VALUE;
  if (how === AS_PRESENCE) return 0;
  if (how === AS_KIND) return <f64>kindOf(start, end, load<u32>(reading, READING_DECIMAL), nulls);
  if (how === AS_BOOLEAN || how === AS_GUESSED_BOOLEAN) {
    const truth = how === AS_BOOLEAN ? readBooleanOrLetter(at, end) : readBoolean(at, end);
    return truth < 0 ? NaN : <f64>truth;
  }
  const value = readValue(start, at, end, reading);
  return how !== AS_DATE && numberTraits() & select<i32>(LOSSY, TOO_LARGE, how === AS_GUESSED_NUMBER)
    ? NaN
    : value;
}
