// The table of keys remembers the column of each key as it is typed, under the key above it. The binding
// knows what keys mean, and is asked once about each. Most objects have the keys of the one before, so an
// entry also remembers which came after it, and one comparison then both checks a key and finds its column.
//
//   │ entries: `size` bytes │ buckets: size / 16 │ questions: size / 8 │
import { compareBytes } from "../cells/compare";
import { copyShort } from "../vectors";
import { COLUMN, IS_SOLID, PARENT, TEXT, TEXT_LENGTH, UNASKED } from "./contract";
import { stringEnd } from "./tokens";

/** The entry above top-level keys. No text matches it, so it also stands for "none". */
export const ROOT: usize = 0;
/** In place of an entry: there is no room for it, or the key is no string. */
export const NO_ROOM: usize = 1;
export const NO_KEY: usize = 2;

// More fields of an entry.
/** The keys that came after it, and first under it, the last time. */
export const NEXT = 16;
export const FIRST = 20;
const HASH = 24;
const SAME_BUCKET = 28;
const ASKED_IN = 32;

const MIXER: u64 = 0x9e3779b97f4a7c15;

export namespace keys {
  export let at: usize = 0;
  export let size: usize = 0;
  export let used: usize = 0;
  export let questions: usize = 0;
}

/** Takes a new place and size for the table. With `keeps`, the entries have been moved there. */
export function placeJsonKeys(at: usize, size: usize, keeps: bool): void {
  keys.at = at;
  keys.size = size;
  memory.fill(at + size, 0, size >> 4);
  if (!keeps) {
    keys.used = entrySize(1);
    memory.fill(at, 0, keys.used);
    store<u32>(at, 1, TEXT_LENGTH);
    store<u8>(at, 0xfe, TEXT);
  }
  for (let key = entrySize(1); key < keys.used; key += entrySize(fieldOf(key, TEXT_LENGTH))) link(key);
}

export function fieldOf(key: usize, field: usize): usize {
  return <usize>load<u32>(keys.at + key + field);
}

/** Whether the text after an opening quote is this key. */
export function isKeyAt(key: usize, at: usize): bool {
  const entry = keys.at + key;
  const length = <usize>load<u32>(entry, TEXT_LENGTH);
  const same = <usize>ctz(i8x16.bitmask(i8x16.ne(v128.load(at), v128.load(entry, TEXT))) | 0x10000);
  return same >= length || (same === 16 && compareBytes(at, length, entry + TEXT, length) === 0);
}

/** The entry of the key that starts after the quote before `at`. A new key is added. */
export function lookUp(parent: usize, at: usize): usize {
  const end = stringEnd(at);
  if (end === 0) return NO_KEY;
  const hash = hashOf(parent, at, end);
  for (let key = <usize>load<u32>(bucketOf(hash)); key !== ROOT; key = fieldOf(key, SAME_BUCKET)) {
    if (fieldOf(key, HASH) === hash && fieldOf(key, PARENT) === parent && isKeyAt(key, at)) return key;
  }

  const added = keys.used;
  // The copy may run 32 bytes past the text.
  if (added + entrySize(end - at) + 32 > keys.size) return NO_ROOM;
  keys.used += entrySize(end - at);
  const entry = keys.at + added;
  store<u32>(entry, parent, PARENT);
  store<i32>(entry, UNASKED, COLUMN);
  store<u32>(entry, end - at, TEXT_LENGTH);
  store<u32>(entry, ROOT, NEXT);
  store<u32>(entry, ROOT, FIRST);
  store<u32>(entry, hash, HASH);
  store<u32>(entry, 0, ASKED_IN);
  copyShort(entry + TEXT, at, end - at);
  link(added);
  return added;
}

/** Lists a key for the binding, once in each attempt at a row. */
export function ask(key: usize, isSolid: bool, attempt: u32): void {
  const entry = keys.at + key;
  if (load<u32>(entry, ASKED_IN) !== attempt) {
    store<u32>(entry, attempt, ASKED_IN);
    store<u32>(entry, 0, IS_SOLID);
    store<u32>(keys.at + keys.size + (keys.size >> 4) + keys.questions++ * 4, key);
  }
  if (isSolid) store<u32>(entry, 1, IS_SOLID);
}

function link(key: usize): void {
  const bucket = bucketOf(fieldOf(key, HASH));
  store<u32>(keys.at + key, load<u32>(bucket), SAME_BUCKET);
  store<u32>(bucket, key);
}

function bucketOf(hash: usize): usize {
  return keys.at + keys.size + (hash & ((keys.size >> 4) - 4));
}

function entrySize(textLength: usize): usize {
  return (textLength + TEXT + 3) & ~3;
}

function hashOf(parent: usize, start: usize, end: usize): usize {
  let hash = <u64>parent * MIXER;
  let at = start;
  for (; at + 8 < end; at += 8) hash = (hash ^ (hash >> 32) ^ load<u64>(at)) * MIXER;
  hash = (hash ^ (hash >> 32) ^ (load<u64>(at) << (<u64>(at + 8 - end) * 8))) * MIXER;
  return <usize>(((hash ^ (hash >> 32)) * MIXER) >> 32);
}
