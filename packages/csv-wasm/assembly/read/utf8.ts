import { byteAt, splat } from "../vectors";

/** The end of the longest run of whole, valid characters in [from, end). */
export function validTextEnd(from: usize, end: usize): usize {
  let at = from;
  let previous = splat(0);
  for (; at + 64 <= end; at += 64) {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const d = v128.load(at, 48);
    if (i8x16.bitmask(v128.or(v128.or(v128.or(a, b), v128.or(c, d)), previous)) !== 0) {
      const errors = v128.or(
        v128.or(errorsIn(previous, a), errorsIn(a, b)),
        v128.or(errorsIn(b, c), errorsIn(c, d)),
      );
      if (v128.any_true(errors)) break;
    }
    previous = d;
  }
  // The tail, or the block with the error, is walked from the start of the character before it.
  if (at > from) at--;
  while (at > from && (byteAt(at) & 0xc0) === 0x80) at--;
  while (at < end) {
    const length = characterLength(at, end);
    if (length <= 0) break;
    at += length;
  }
  return at;
}

/** The byte length of the character at `at`; 0 if it is valid so far but cut by `end`; -1 if invalid. */
export function characterLength(at: usize, end: usize): i32 {
  const lead = byteAt(at);
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return -1;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  // The second byte's range rules out overlong forms, surrogates and code points past U+10FFFF.
  let low: u32 = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  let high: u32 = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  for (let index = 1; index < length; index++) {
    if (at + index >= end) return 0;
    const byte = byteAt(at + index);
    if (byte < low || byte > high) return -1;
    low = 0x80;
    high = 0xbf;
  }
  return length;
}

/** The rules of `characterLength` for 16 bytes at once, each byte judged by the three before it. */
function errorsIn(previous: v128, bytes: v128): v128 {
  const back1 = i8x16.shuffle(
    previous,
    bytes,
    15,
    16,
    17,
    18,
    19,
    20,
    21,
    22,
    23,
    24,
    25,
    26,
    27,
    28,
    29,
    30,
  );
  const back2 = i8x16.shuffle(
    previous,
    bytes,
    14,
    15,
    16,
    17,
    18,
    19,
    20,
    21,
    22,
    23,
    24,
    25,
    26,
    27,
    28,
    29,
  );
  const back3 = i8x16.shuffle(
    previous,
    bytes,
    13,
    14,
    15,
    16,
    17,
    18,
    19,
    20,
    21,
    22,
    23,
    24,
    25,
    26,
    27,
    28,
  );
  const mustContinue = v128.or(atLeast(back1, 0xc0), v128.or(atLeast(back2, 0xe0), atLeast(back3, 0xf0)));
  const continues = i8x16.lt_s(bytes, splat(0xc0));
  const badLead = v128.or(atLeast(bytes, 0xf5), i8x16.eq(v128.or(bytes, splat(1)), splat(0xc1)));
  const badSecondOf3 = i8x16.eq(back1, v128.bitselect(splat(0xed), splat(0xe0), atLeast(bytes, 0xa0)));
  const badSecondOf4 = i8x16.eq(back1, v128.bitselect(splat(0xf4), splat(0xf0), atLeast(bytes, 0x90)));
  return v128.or(v128.or(v128.xor(mustContinue, continues), badLead), v128.or(badSecondOf3, badSecondOf4));
}

function atLeast(bytes: v128, floor: u32): v128 {
  return i8x16.ge_u(bytes, splat(floor));
}
