import { entry } from "../index-cells";
import { leadingBytes } from "./compare";
import { ENTRY_BYTES, ENTRY_DIGITS, ENTRY_KEY_LENGTH, ENTRY_RECORD, RECORD_KEY } from "./contract";
import { compareRecords, keyLengthOf, sizeOf } from "./records";

/** Up to this many bytes of entries, insertion beats counting. */
const FEW: usize = 40 * ENTRY_BYTES;

/** How far from each entry its spare place is. */
let toSpare: usize = 0;

/**
 * Writes an entry for each of `count` records, in the order of their keys; equal keys keep theirs.
 * It needs room for twice as many entries, and SORT_SCRATCH_BYTES at `scratch`.
 */
export function sortRecords(records: usize, count: usize, entries: usize, scratch: usize): void {
  toSpare = count * ENTRY_BYTES;
  const end = entries + toSpare;
  for (let at = entries, record = records; at < end; at += ENTRY_BYTES, record += sizeOf(record)) {
    store<u32>(at, record, ENTRY_RECORD);
    store<u32>(at, keyLengthOf(record), ENTRY_KEY_LENGTH);
    loadDigits(at, 0);
  }
  sortRange(entries, end, 0, scratch);
}

/**
 * A radix sort from the highest digit, of entries whose keys agree in their first `agreed` bytes. It calls itself
 * for every bucket but the largest, so never more than 32 deep, whatever the keys.
 */
function sortRange(first: usize, last: usize, agreed: usize, ends: usize): void {
  let start = first;
  let end = last;
  let depth = agreed;
  while (end - start > FEW) {
    const differing = differingBits(start, end);
    if (differing === 0) {
      depth += 8;
      // No key starts with another, so if one ends here, all do.
      if (keyLengthOf(recordOf(start)) <= depth) return;
      for (let at = start; at < end; at += ENTRY_BYTES) loadDigits(at, depth);
      continue;
    }
    distribute(start, end, <u64>max(56 - <i64>clz(differing), 0), ends);
    let largest = start;
    let largestEnd = start;
    for (let bucket: usize = 0, from = start; from < end; bucket++) {
      let to = entry(ends, bucket);
      let smaller = from;
      from = to;
      if (to - smaller > largestEnd - largest) {
        const former = largest;
        largest = smaller;
        smaller = former;
        to = largestEnd;
        largestEnd = from;
      }
      if (to - smaller > <usize>ENTRY_BYTES) sortRange(smaller, to, depth, ends + 1024);
    }
    start = largest;
    end = largestEnd;
  }
  insertEach(start, end, depth);
}

function differingBits(start: usize, end: usize): u64 {
  const first = digitsOf(start);
  let bits: u64 = 0;
  for (let at = start; at < end; at += ENTRY_BYTES) bits |= digitsOf(at) ^ first;
  return bits;
}

/** Orders entries by eight bits of their digits, and leaves the end of each of the 256 buckets in `ends`. */
function distribute(start: usize, end: usize, shift: u64, ends: usize): void {
  memory.fill(ends, 0, 1024);
  for (let at = start; at < end; at += ENTRY_BYTES) {
    const bucket = ends + <usize>((digitsOf(at) >> shift) & 0xff) * 4;
    store<u32>(bucket, load<u32>(bucket) + ENTRY_BYTES);
  }
  for (let bucket = ends, next = start; bucket < ends + 1024; bucket += 4) {
    const size = load<u32>(bucket);
    store<u32>(bucket, next);
    next += size;
  }
  const spare = toSpare;
  for (let at = start; at < end; at += ENTRY_BYTES) {
    const bucket = ends + <usize>((digitsOf(at) >> shift) & 0xff) * 4;
    const place = load<u32>(bucket);
    store<u32>(bucket, place + ENTRY_BYTES);
    v128.store(spare + place, v128.load(at));
  }
  memory.copy(start, start + spare, end - start);
}

function insertEach(start: usize, end: usize, depth: usize): void {
  for (let next = start + ENTRY_BYTES; next < end; next += ENTRY_BYTES) {
    const moving = v128.load(next);
    const digits = digitsOf(next);
    const record = recordOf(next);
    const keyLength = <usize>load<u32>(next, ENTRY_KEY_LENGTH);
    let at = next;
    for (; at > start; at -= ENTRY_BYTES) {
      const before = at - ENTRY_BYTES;
      if (digitsOf(before) < digits) break;
      if (
        digitsOf(before) === digits &&
        (keyLength <= depth + 8 || compareRecords(recordOf(before), record) <= 0)
      )
        break;
      v128.store(at, v128.load(before));
    }
    v128.store(at, moving);
  }
}

function loadDigits(at: usize, depth: usize): void {
  const record = recordOf(at);
  store<u64>(at, leadingBytes(record + RECORD_KEY + depth, keyLengthOf(record) - depth), ENTRY_DIGITS);
}

function digitsOf(at: usize): u64 {
  return load<u64>(at, ENTRY_DIGITS);
}

function recordOf(at: usize): usize {
  return load<u32>(at, ENTRY_RECORD);
}
