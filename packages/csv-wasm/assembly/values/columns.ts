import { NO_FIELDS } from "../contract";
import { entry } from "../index-cells";
import { byteAt } from "../vectors";
import { AS_BOOLEAN, AS_DATE, AS_GUESSED_NUMBER, AS_KIND, LOSSY, NULL_VALUE, TOO_LARGE } from "./contract";
import { readDate } from "./date";
import { kindOf } from "./kind";
import { nearestNumber, numberTraits } from "./number";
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
  const refused = how === AS_GUESSED_NUMBER ? LOSSY : TOO_LARGE;
  let bad = 0;
  for (let row: usize = 0; row < source.rowCount; row++) {
    const field = entry(source.rows, row) + column;
    let at = source.cells;
    let end = at;
    if (field < entry(source.rows, row + 1)) {
      at += entry(source.starts, field);
      end += entry(source.starts, field + 1) - 1;
      if (byteAt(at) === NO_FIELDS) end = at;
    }
    let value = NULL_VALUE;
    if (!isNull(at, end, source.nulls)) {
      if (how <= AS_GUESSED_NUMBER) {
        value = nearestNumber(at, end, source.decimal);
        if ((numberTraits() & refused) !== 0) value = NaN;
      } else value = readOther(at, end, how);
      bad += <i32>!(value <= Infinity);
    }
    store<f64>(output + row * 8, value);
  }
  return bad;
}

function readOther(at: usize, end: usize, how: i32): f64 {
  if (how === AS_DATE) return readDate(at, end);
  if (how === AS_KIND) return <f64>kindOf(at, end, source.decimal, source.nulls);
  const value = how === AS_BOOLEAN ? readBoolean(at, end) : 0;
  return value < 0 ? NaN : <f64>value;
}
