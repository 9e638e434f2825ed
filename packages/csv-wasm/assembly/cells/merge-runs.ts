import { entry } from "../index-cells";
import { ENTRY_BYTES, ENTRY_RECORD, RECORD_KEY } from "./contract";
import { compareRecords, sizeOf } from "./records";

// A cursor is two u32s: where the records in hand of one sorted run start, and where they end. `queue` is a binary
// heap of the addresses of cursors, by their first records. Of equal ones, that of the lower cursor comes first.

/**
 * Writes entries for the least records, until there are `room` or the cursor on top has no whole record left.
 * Returns how many. The caller may refill or replace that cursor before the next call.
 */
export function mergeRuns(queue: usize, size: usize, entries: usize, room: usize): usize {
  let count: usize = 0;
  while (count < room) {
    siftRun(queue, size, 0);
    const cursor = entry(queue, 0);
    const record = entry(cursor, 0);
    store<u32>(entries + count++ * ENTRY_BYTES, record, ENTRY_RECORD);
    const next = record + sizeOf(record);
    store<u32>(cursor, next);
    const left = entry(cursor, 1) - next;
    if (left < <usize>RECORD_KEY || left < sizeOf(next)) break;
  }
  return count;
}

/** Moves the cursor at `from` down the heap to its place. */
export function siftRun(queue: usize, size: usize, from: usize): void {
  const cursor = entry(queue, from);
  let index = from;
  for (let child = index * 2 + 1; child < size; child = index * 2 + 1) {
    if (child + 1 < size) child += <usize>comesFirst(entry(queue, child + 1), entry(queue, child));
    if (comesFirst(cursor, entry(queue, child))) break;
    store<u32>(queue + index * 4, entry(queue, child));
    index = child;
  }
  store<u32>(queue + index * 4, cursor);
}

function comesFirst(a: usize, b: usize): bool {
  return compareRecords(entry(a, 0), entry(b, 0)) < <i32>(a < b);
}
