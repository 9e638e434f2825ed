// Keys are equal whatever their tags and their Unicode normal form. Most keys have no tag and are surely composed,
// which one quick scan shows. The others are looked up as a plain copy, and shown as they were first spelled.
import { FIRST_TAG, NO_FIELDS, ROW_END } from "../contract";
import { entry } from "../index-cells";
import { byteAt, copyShort, firstMarked, splat } from "../vectors";
import { HAS_TAGS, MAY_BE_DECOMPOSED } from "./contract";

/** The first byte of U+0300. No character below that changes, or changes another, in normal form C. */
const FIRST_MARK: u32 = 0xcc;
/** More ranges of which that is true, each as its first and last code point. */
// biome-ignore format: a table
const STABLE = memory.data<u32>([
  0x388, 0x482,     // Greek and Cyrillic
  0x5d0, 0x5f4,     // Hebrew letters
  0x620, 0x64a,     // Arabic letters
  0x1e00, 0x1eff,   // more Latin
  0x2002, 0x20cf,   // punctuation and currencies
  0x3000, 0x3029,   // Chinese and Japanese, without their combining marks
  0x3030, 0x3098,
  0x309b, 0xa66e,
  0xac00, 0xd7a3,   // Korean syllables
  0xff00, 0xfffd,   // full-width forms
  0x1f000, 0x1ffff, // emoji
]);
const STABLE_BYTES = 11 * 8;

/** HAS_TAGS and MAY_BE_DECOMPOSED, where they hold for the cells in [start, end). */
export function spellingTraits(start: usize, end: usize): i32 {
  let traits = 0;
  for (let at = start; at < end; ) {
    const shifted = i8x16.sub(v128.load(at), splat(FIRST_MARK));
    const marks = i8x16.lt_u(shifted, splat(NO_FIELDS - FIRST_MARK));
    if (!v128.any_true(marks)) {
      at += 16;
      continue;
    }
    at += firstMarked(marks);
    if (at >= end) break;
    if (byteAt(at) >= <u32>FIRST_TAG) traits |= HAS_TAGS;
    else if (!isStable(codePointAt(at))) traits |= MAY_BE_DECOMPOSED;
    at++;
  }
  return traits;
}

/** Appends to `keys` and `bounds`, which have `known` keys, each key in [start, end) that `ids` shows to be new. */
export function keepSpellings(
  start: usize,
  end: usize,
  ids: usize,
  keys: usize,
  bounds: usize,
  known: usize,
): void {
  let count = known;
  for (let at = start, row: usize = 0; at < end; row++) {
    const first = at;
    while (byteAt(at++) !== <u32>ROW_END) {}
    if (entry(ids, row) !== count) continue;
    const offset = entry(bounds, count++);
    copyShort(keys + offset, first, at - first);
    store<u32>(bounds + count * 4, offset + at - first);
  }
}

function codePointAt(at: usize): u32 {
  const lead = byteAt(at);
  const tails: u32 = 1 + <u32>(lead >= 0xe0) + <u32>(lead >= 0xf0);
  let point = lead & (0x3f >> tails);
  for (let index: u32 = 1; index <= tails; index++) point = (point << 6) | (byteAt(at + index) & 0x3f);
  return point;
}

function isStable(point: usize): bool {
  let range = STABLE;
  while (range < STABLE + STABLE_BYTES && point > entry(range, 1)) range += 8;
  return range < STABLE + STABLE_BYTES && point >= entry(range, 0);
}
