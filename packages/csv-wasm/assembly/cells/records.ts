import { ROWS } from "../contract";
import { entry } from "../index-cells";
import { report } from "../report";
import { readNumber } from "../values/number";
import { textStart } from "../values/reading";
import { copyShort, splat } from "../vectors";
import { compareBytes, turned } from "./compare";
import {
  ENTRY_BYTES,
  ENTRY_RECORD,
  NUMERIC,
  RECORD_KEY,
  RECORD_KEY_LENGTH,
  RECORD_ROW_LENGTH,
  REVERSE,
} from "./contract";
import { endOf, fieldOf, heldRows, noteMisfit, reportMisfits, rowStart, startOf } from "./rows";

// Above the key of every number, in either direction.
const MISFIT_KEY: u64 = 0xfffe000000000000;
const EMPTY_KEY: u64 = 0xffff000000000000;

/**
 * Writes a record for each held row, keyed by `count` columns, but for those that do not come before the record
 * at `cutoff`, if that is not 0. Reports the misfits, and the records as ROWS. Returns their length.
 */
export function makeRecords(
  columns: usize,
  count: usize,
  flags: u32,
  decimal: u32,
  cutoff: usize,
  output: usize,
): usize {
  const isReversed = (flags & REVERSE) !== 0;
  let record = output;
  let made: u32 = 0;
  for (let row: usize = 0; row < heldRows; row++) {
    let out = record + RECORD_KEY;
    for (let index: usize = 0; index < count; index++) {
      const column = entry(columns, index);
      if ((flags & NUMERIC) !== 0) {
        store<u64>(out, turned(numberKey(row, column, isReversed, decimal)));
        out += 8;
      } else out = putTextKey(out, fieldOf(row, column), isReversed);
    }
    store<u32>(record, out - record - RECORD_KEY, RECORD_KEY_LENGTH);
    if (cutoff !== 0 && compareRecords(record, cutoff) >= 0) continue;
    const length = rowStart(row + 1) - rowStart(row);
    store<u32>(record, length, RECORD_ROW_LENGTH);
    copyShort(out, rowStart(row), length);
    record = out + length;
    made++;
  }
  reportMisfits();
  report(ROWS, made);
  return record - output;
}

/** Somewhere for a value to go that is only loaded to bring its memory near. */
const UNUSED = memory.data(4, 4);

/**
 * Copies the records of up to `count` entries, or only their rows, until `enough` bytes are written.
 * Reports how many as ROWS, and returns their length.
 */
export function copyRecords(
  entries: usize,
  count: usize,
  withKeys: bool,
  output: usize,
  enough: usize,
): usize {
  let out = output;
  let done: usize = 0;
  for (; done < count && out - output < enough; done++) {
    if ((done & 31) === 0) fetchRecords(entries + done * ENTRY_BYTES, min(count - done, 32));
    const record = <usize>load<u32>(entries + done * ENTRY_BYTES, ENTRY_RECORD);
    const skipped: usize = withKeys ? 0 : keyLengthOf(record) + RECORD_KEY;
    const length = sizeOf(record) - skipped;
    copyShort(out, record + skipped, length);
    out += length;
  }
  report(ROWS, done);
  return out - output;
}

export function keyLengthOf(record: usize): usize {
  return load<u32>(record, RECORD_KEY_LENGTH);
}

export function sizeOf(record: usize): usize {
  return keyLengthOf(record) + RECORD_KEY + load<u32>(record, RECORD_ROW_LENGTH);
}

export function compareRecords(a: usize, b: usize): i32 {
  return compareBytes(a + RECORD_KEY, keyLengthOf(a), b + RECORD_KEY, keyLengthOf(b));
}

/** Sorted records lie all over the memory. A loop that does nothing else waits for many of them at once. */
function fetchRecords(entries: usize, count: usize): void {
  let sum: u32 = 0;
  for (let index: usize = 0; index < count; index++) {
    const record = load<u32>(entries + index * ENTRY_BYTES, ENTRY_RECORD);
    sum += load<u8>(record) + load<u8>(record, 64) + load<u8>(record, 128);
  }
  store<u32>(UNUSED, sum);
}

/** The bits of a double, changed so that they are in its order as an unsigned integer. */
function numberKey(row: usize, column: usize, isReversed: bool, decimal: u32): u64 {
  const field = fieldOf(row, column);
  const at = textStart(startOf(field), endOf(field));
  if (at === endOf(field)) return EMPTY_KEY;
  const value = readNumber(at, endOf(field), at === startOf(field) ? decimal : 0);
  if (Number.isNaN(value)) {
    noteMisfit(row, column);
    return MISFIT_KEY;
  }
  const bits = value === 0 ? 0 : reinterpret<i64>(isReversed ? -value : value);
  return bits ^ ((bits >> 63) | i64.MIN_VALUE);
}

/**
 * Each byte plus 1 and then a 0, so that a text comes before any that continues it. In reverse, each of those
 * is taken from FE. An empty field is FF, and so last both ways.
 */
function putTextKey(out: usize, field: usize, isReversed: bool): usize {
  const at = textStart(startOf(field), endOf(field));
  const length = endOf(field) - at;
  for (let done: usize = 0; done < length; done += 16) {
    const bytes = v128.load(at + done);
    v128.store(out + done, isReversed ? i8x16.sub(splat(0xfd), bytes) : i8x16.add(bytes, splat(1)));
  }
  store<u8>(out + length, length === 0 ? 0xff : isReversed ? 0xfe : 0);
  return out + length + 1;
}
