import { ROW_END } from "../contract";
import { entry } from "../index-cells";
import { copyShort, firstMarked, splat } from "../vectors";
import { compareBytes } from "./compare";
import { NO_KEY } from "./contract";

// A key is a row of cells. A table numbers its keys from 0 in order of first sight, and has three parts:
//
//   keys     the keys one after another, and so cells themselves
//   bounds   the offset of each key, and last the total length
//   slots    a hash table with open addressing, `mask + 1` pairs of u32s: a hash, and a key's number plus 1

const MIXER: u64 = 0x9e3779b97f4a7c15;

let keyLength: usize = 0;
let keyHash: u32 = 0;

/** Writes the number of each key in [at, end) to `ids`, adding those that are new. Returns the count in the table. */
export function addKeys(
  start: usize,
  end: usize,
  ids: usize,
  keys: usize,
  bounds: usize,
  slots: usize,
  mask: u32,
  known: usize,
): usize {
  let count = known;
  for (let at = start, out = ids; at < end; at += keyLength, out += 4) {
    const slot = slotFor(at, keys, bounds, slots, mask);
    if (entry(slot, 1) === 0) {
      const offset = entry(bounds, count++);
      copyShort(keys + offset, at, keyLength);
      store<u32>(bounds + count * 4, offset + keyLength);
      store<u32>(slot, keyHash);
      store<u32>(slot, count, 4);
    }
    store<u32>(out, entry(slot, 1) - 1);
  }
  return count;
}

/** The same without adding: a new key gets NO_KEY. */
export function findKeys(
  start: usize,
  end: usize,
  ids: usize,
  keys: usize,
  bounds: usize,
  slots: usize,
  mask: u32,
): void {
  for (let at = start, out = ids; at < end; at += keyLength, out += 4)
    store<i32>(out, <i32>entry(slotFor(at, keys, bounds, slots, mask), 1) + NO_KEY);
}

/** Fills a larger hash table, all zeros so far, from an outgrown one. */
export function moveSlots(old: usize, oldCount: usize, slots: usize, mask: u32): void {
  for (let from = old; from < old + oldCount * 8; from += 8) {
    if (entry(from, 1) === 0) continue;
    let index = load<u32>(from) & mask;
    while (entry(slots + index * 8, 1) !== 0) index = (index + 1) & mask;
    store<u64>(slots + index * 8, load<u64>(from));
  }
}

/** The slot that holds the key at `at`, or the free one where it belongs. */
function slotFor(at: usize, keys: usize, bounds: usize, slots: usize, mask: u32): usize {
  measureKey(at);
  let index = keyHash & mask;
  while (true) {
    const slot = slots + index * 8;
    const next = entry(slot, 1);
    if (next === 0) return slot;
    // A key ends at its only ROW_END, so equal bytes mean an equal length.
    if (
      load<u32>(slot) === keyHash &&
      compareBytes(at, keyLength, keys + entry(bounds, next - 1), keyLength) === 0
    )
      return slot;
    index = (index + 1) & mask;
  }
}

function measureKey(start: usize): void {
  const positions = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  let at = start;
  let hash: u64 = 0;
  let taken: usize;
  do {
    const bytes = v128.load(at);
    taken = firstMarked(i8x16.eq(bytes, splat(ROW_END)));
    const own = v128.and(bytes, i8x16.le_s(positions, splat(<u32>taken)));
    hash = (hash ^ (hash >> 32) ^ i64x2.extract_lane(own, 0)) * MIXER;
    hash = (hash ^ (hash >> 32) ^ i64x2.extract_lane(own, 1)) * MIXER;
    at += taken;
  } while (taken === 16);
  keyLength = at + 1 - start;
  keyHash = <u32>(((hash ^ (hash >> 32)) * MIXER) >> 32);
}
