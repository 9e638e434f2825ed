import { byteAt, splat } from "../vectors";

// The method of Keiser and Lemire, "Validating UTF-8 in less than one instruction per byte". Each bit is a way
// in which a pair of bytes can be wrong, and three tables say which ways the halves of the pair allow.
const TOO_SHORT: u8 = 1;
const TOO_LONG: u8 = 2;
const OVERLONG_3: u8 = 4;
const TOO_LARGE: u8 = 8;
const SURROGATE: u8 = 16;
const OVERLONG_2: u8 = 32;
/** Before 0x80 to 0x8F: 0xF0 is overlong, and 0xF5 and above too large. */
const BAD_4: u8 = 64;
/** Right only for the third and fourth byte of a character. */
const TWO_TAILS: u8 = 128;
const ANY_LOW: u8 = TOO_SHORT | TOO_LONG | TWO_TAILS;
const PAST_F4: u8 = ANY_LOW | TOO_LARGE | BAD_4;
const TAIL: u8 = TOO_LONG | OVERLONG_2 | TWO_TAILS;

// biome-ignore format: by the high half of the first byte
const FIRST_HIGH = memory.data<u8>([
  TOO_LONG, TOO_LONG, TOO_LONG, TOO_LONG, TOO_LONG, TOO_LONG, TOO_LONG, TOO_LONG,
  TWO_TAILS, TWO_TAILS, TWO_TAILS, TWO_TAILS,
  TOO_SHORT | OVERLONG_2, TOO_SHORT, TOO_SHORT | OVERLONG_3 | SURROGATE, TOO_SHORT | TOO_LARGE | BAD_4,
], 16);
// biome-ignore format: by the low half of the first byte
const FIRST_LOW = memory.data<u8>([
  ANY_LOW | OVERLONG_2 | OVERLONG_3 | BAD_4, ANY_LOW | OVERLONG_2, ANY_LOW, ANY_LOW, ANY_LOW | TOO_LARGE,
  PAST_F4, PAST_F4, PAST_F4, PAST_F4, PAST_F4, PAST_F4, PAST_F4, PAST_F4, PAST_F4 | SURROGATE, PAST_F4, PAST_F4,
], 16);
// biome-ignore format: by the high half of the second byte
const SECOND_HIGH = memory.data<u8>([
  TOO_SHORT, TOO_SHORT, TOO_SHORT, TOO_SHORT, TOO_SHORT, TOO_SHORT, TOO_SHORT, TOO_SHORT,
  TAIL | OVERLONG_3 | BAD_4, TAIL | OVERLONG_3 | TOO_LARGE, TAIL | SURROGATE | TOO_LARGE, TAIL | SURROGATE | TOO_LARGE,
  TOO_SHORT, TOO_SHORT, TOO_SHORT, TOO_SHORT,
], 16);

/** Pieces of 32 bytes that need a closer look are listed first, as a branch on each could not be foreseen. */
const STRETCH: usize = 4096;
const PIECES = memory.data(4096 / 8 + 4, 4);

/**
 * The end of the longest run of whole, valid characters in [from, end). With `stopsAtBom` it also ends before
 * the characters that start as U+FEFF does.
 */
export function validTextEnd(from: usize, end: usize, stopsAtBom: bool): usize {
  // Vectors look three bytes back, so the first bytes are walked.
  let at = walk(from, min(from + 3, end), end, stopsAtBom);
  if (at < from + 3) return at;
  // Stretches grow, so that text with a fault in every row is not listed far ahead each time.
  for (let stretch: usize = 128; at + 64 <= end; stretch = min(stretch * 4, STRETCH)) {
    if (byteAt(at - 1) < 0x80) while (at + 128 <= end && isAscii(at)) at += 128;
    const stop = at + min(stretch, (end - at) & ~63);
    at = firstBadPiece(at, stop, stopsAtBom);
    if (at < stop) break;
  }
  // The tail, or the piece with the error, is walked from the start of the character before it.
  at--;
  while (at > from && (byteAt(at) & 0xc0) === 0x80) at--;
  return walk(at, end, end, stopsAtBom);
}

/** For 128 bytes. */
function isAscii(at: usize): bool {
  const first = v128.or(
    v128.or(v128.load(at), v128.load(at, 16)),
    v128.or(v128.load(at, 32), v128.load(at, 48)),
  );
  const second = v128.or(
    v128.or(v128.load(at, 64), v128.load(at, 80)),
    v128.or(v128.load(at, 96), v128.load(at, 112)),
  );
  return i8x16.bitmask(v128.or(first, second)) === 0;
}

function walk(from: usize, stop: usize, end: usize, stopsAtBom: bool): usize {
  let at = from;
  while (at < stop) {
    const length = characterLength(at, end);
    if (length <= 0 || (stopsAtBom && length === 3 && load<u16>(at) === 0xbbef)) break;
    at += length;
  }
  return at;
}

/** The address of the first piece of [from, end) with an error, or `end`. */
function firstBadPiece(from: usize, end: usize, stopsAtBom: bool): usize {
  let listed = PIECES;
  for (let at = from; at < end; at += 64) {
    // The byte before a piece counts too: it may start a character that the piece fails to finish.
    const first = v128.or(v128.or(v128.load(at - 1), v128.load(at)), v128.load(at, 16));
    const second = v128.or(v128.or(v128.load(at, 31), v128.load(at, 32)), v128.load(at, 48));
    store<u32>(listed, at);
    listed += (<usize>(i8x16.bitmask(first) !== 0)) << 2;
    store<u32>(listed, at + 32);
    listed += (<usize>(i8x16.bitmask(second) !== 0)) << 2;
  }
  const bomLead = splat(stopsAtBom ? 0xef : 0xff);
  for (let slot = PIECES; slot < listed; slot += 4) {
    const at = <usize>load<u32>(slot);
    if (v128.any_true(v128.or(errorsAt(at, bomLead), errorsAt(at + 16, bomLead)))) return at;
  }
  return end;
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

const BYTES = memory.data<u8>([0x0f, 0x60, 0x70, 0x80, 0xbb]);

/** The rules of `characterLength` for 16 bytes at once, each byte judged by the three before it. */
function errorsAt(at: usize, bomLead: v128): v128 {
  const before = at - 3;
  const bytes = v128.load(before, 3);
  const back1 = v128.load(before, 2);
  // Loaded, as engines build a constant vector anew, in several steps, each time that it is used.
  const half = v128.load8_splat(BYTES);
  const pairs = v128.and(
    v128.and(
      i8x16.swizzle(v128.load(FIRST_HIGH), v128.and(i16x8.shr_u(back1, 4), half)),
      i8x16.swizzle(v128.load(FIRST_LOW), v128.and(back1, half)),
    ),
    i8x16.swizzle(v128.load(SECOND_HIGH), v128.and(i16x8.shr_u(bytes, 4), half)),
  );
  // The top bit stays where 0xE0 or more lies two bytes back, or 0xF0 or more three.
  const third = i8x16.sub_sat_u(v128.load(before, 1), v128.load8_splat(BYTES, 1));
  const fourth = i8x16.sub_sat_u(v128.load(before), v128.load8_splat(BYTES, 2));
  const wantsTwoTails = v128.and(v128.or(third, fourth), v128.load8_splat(BYTES, 3));
  const bom = v128.and(i8x16.eq(back1, bomLead), i8x16.eq(bytes, v128.load8_splat(BYTES, 4)));
  return v128.or(v128.xor(pairs, wantsTwoTails), bom);
}
