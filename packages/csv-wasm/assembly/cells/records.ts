import { FOUND, ROWS } from "../contract";
import { entry } from "../index-cells";
import { report } from "../report";
import { READING_BYTES } from "../values/contract";
import { copyShort } from "../vectors";
import { compareBytes } from "./compare";
import { ENTRY_BYTES, ENTRY_RECORD, RECORD_KEY, RECORD_KEY_LENGTH, RECORD_ROW_LENGTH } from "./contract";
import { heldRows, reportMisfits, rowStart } from "./rows";
import { putKey } from "./sort-keys";

/**
 * Writes a record for each held row, but for those that do not come before the record at `cutoff`, if that is not 0.
 * Each of its `count` keys has an entry in `columns`, `flags` and `readings`. Reports the misfits, and the records
 * as ROWS. Returns their length.
 */
export function makeRecords(
  columns: usize,
  flags: usize,
  readings: usize,
  count: usize,
  cutoff: usize,
  output: usize,
): usize {
  let record = output;
  let made: u32 = 0;
  for (let row: usize = 0; row < heldRows; row++) {
    let out = record + RECORD_KEY;
    for (let key: usize = 0; key < count; key++)
      out = putKey(out, row, entry(columns, key), <u32>entry(flags, key), readings + key * READING_BYTES);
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
 * Reports how many as ROWS and the longest as FOUND, and returns their length.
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
  let longest: usize = 0;
  for (; done < count && out - output < enough; done++) {
    if ((done & 31) === 0) fetchRecords(entries + done * ENTRY_BYTES, min(count - done, 32));
    const record = <usize>load<u32>(entries + done * ENTRY_BYTES, ENTRY_RECORD);
    const skipped: usize = withKeys ? 0 : keyLengthOf(record) + RECORD_KEY;
    const length = sizeOf(record) - skipped;
    copyShort(out, record + skipped, length);
    out += length;
    longest = max(longest, length);
  }
  report(ROWS, done);
  report(FOUND, longest);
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
