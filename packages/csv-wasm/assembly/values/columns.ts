import { NO_FIELDS } from "../contract";
import { entry } from "../index-cells";
import { byteAt } from "../vectors";
import {
  AS_BOOLEAN,
  AS_DATE,
  AS_GUESSED_NUMBER,
  AS_KIND,
  AS_NUMBER,
  LOSSY,
  NULL_VALUE,
  TOO_LARGE,
} from "./contract";
import { readDate } from "./date";
import { kindOf } from "./kind";
import { nearestNumber, numberTraits } from "./number";
import { ZERO } from "./text";
import { isNull, readBoolean } from "./words";

namespace source {
  export let cells: usize = 0;
  export let starts: usize = 0;
  export let rows: usize = 0;
  export let rowCount: usize = 0;
  export let decimal: u32 = 0;
  export let nulls: usize = 0;
}

/** Names the indexed rows that `readColumn` reads, and how their values are written. */
export function openColumns(
  cells: usize,
  starts: usize,
  rows: usize,
  rowCount: usize,
  decimal: u32,
  nulls: usize,
): void {
  source.cells = cells;
  source.starts = starts;
  source.rows = rows;
  source.rowCount = rowCount;
  source.decimal = decimal;
  source.nulls = nulls;
}

/**
 * Writes a double for each row: the column's value, read as one of the AS_ constants says, or NULL_VALUE,
 * or NaN for a bad one. A field that a row lacks is empty. Returns how many are bad.
 */
export function readColumn(column: usize, how: i32, output: usize): i32 {
  const cells = source.cells;
  const starts = source.starts;
  const rows = source.rows;
  const rowCount = source.rowCount;
  // A list of nulls may hold digits.
  const takesDigits = how <= AS_GUESSED_NUMBER && source.nulls === 0;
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
      const value = readValue(at, byteAt(at) === NO_FIELDS ? at : end, how);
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

function readValue(at: usize, end: usize, how: i32): f64 {
  if (isNull(at, end, source.nulls)) return NULL_VALUE;
  if (how <= AS_GUESSED_NUMBER) {
    const number = nearestNumber(at, end, source.decimal);
    return numberTraits() & select<i32>(TOO_LARGE, LOSSY, how === AS_NUMBER) ? NaN : number;
  }
  if (how === AS_DATE) return readDate(at, end, 0);
  if (how === AS_KIND) return <f64>kindOf(at, end, source.decimal, source.nulls);
  const value = how === AS_BOOLEAN ? readBoolean(at, end) : 0;
  return value < 0 ? NaN : <f64>value;
}
