// Each function takes the address of a token and returns its end, or 0 after noting a fault.
import { digitAt, MINUS, PLUS, POINT, ZERO } from "../values/text";
import { BACKSLASH, byteAt, CR, equalsAny, firstMarked, LF, SPACE, splat, TAB } from "../vectors";
import { DIGIT, ESCAPE, REST_OF_STRING, VALUE, WORD } from "./contract";
import { fail, input } from "./state";

export const QUOTE: u32 = 0x22;
export const COLON_MARK: u32 = 0x3a;
export const OPEN_BRACKET: u32 = 0x5b;
export const CLOSE_BRACKET: u32 = 0x5d;
export const OPEN_BRACE: u32 = 0x7b;
export const CLOSE_BRACE: u32 = 0x7d;
export const LETTER_U: u32 = 0x75;
export const NULL: u32 = 0x6c6c756e;
export const TRUE: u32 = 0x65757274;
export const FALSE: u64 = 0x65736c6166;

/** After a string fails: the start of the character or escape at which it did. */
export namespace openString {
  export let at: usize = 0;
}

export function opens(byte: u32): bool {
  return (byte | 0x20) === OPEN_BRACE;
}

export function closes(byte: u32): bool {
  return (byte | 0x20) === CLOSE_BRACE;
}

export function isSpace(byte: u32): bool {
  return byte === SPACE || byte === LF || byte === CR || byte === TAB;
}

/** Counts the lines that it passes. */
export function skipSpace(start: usize): usize {
  if (byteAt(start) > SPACE) return start;
  input.wasSpaced = true;
  if (byteAt(start) === SPACE && byteAt(start + 1) > SPACE) return start + 1;
  let at = start;
  let length: usize;
  do {
    const bytes = v128.load(at);
    length = firstMarked(v128.not(equalsAny(bytes, splat(SPACE), splat(LF), splat(CR), splat(TAB))));
    input.line += popcnt(i8x16.bitmask(i8x16.eq(bytes, splat(LF))) & ((1 << (<i32>length)) - 1));
    at += length;
  } while (length === 16);
  return at;
}

/** How many of 16 bytes inside a string stand for themselves. Adding 1 puts STOP among the controls. */
export function plainLength(bytes: v128): usize {
  const marks = v128.or(i8x16.eq(bytes, splat(QUOTE)), i8x16.eq(bytes, splat(BACKSLASH)));
  return firstMarked(v128.or(marks, i8x16.le_u(i8x16.add(bytes, splat(1)), splat(SPACE))));
}

/** `start` is anywhere after the opening quote, but not inside an escape. */
export function stringEnd(start: usize): usize {
  let at = start;
  while (true) {
    const length = plainLength(v128.load(at));
    if (length === 16) {
      at += 16;
      continue;
    }
    at += length;
    if (byteAt(at) === QUOTE) return at + 1;
    openString.at = at;
    at = escapeEnd(at);
    if (at === 0) return 0;
  }
}

export function escapeEnd(at: usize): usize {
  if (byteAt(at) !== BACKSLASH) return fail(at, REST_OF_STRING);
  const letter = byteAt(at + 1);
  if (letter !== LETTER_U) return unescaped(letter) === 0 ? fail(at + 1, ESCAPE) : at + 2;
  for (let digit = at + 2; digit < at + 6; digit++) {
    if (digitAt(digit) > 9 && (byteAt(digit) | 0x20) - 0x61 > 5) return fail(digit, ESCAPE);
  }
  return at + 6;
}

/** The character that a backslash and this letter stand for, or 0. */
export function unescaped(letter: u32): u32 {
  if (letter === QUOTE || letter === BACKSLASH || letter === 0x2f) return letter;
  if (letter === 0x6e) return LF; // n
  if (letter === 0x74) return TAB; // t
  if (letter === 0x72) return CR; // r
  if (letter === 0x62) return 0x08; // b
  return letter === 0x66 ? 0x0c : 0; // f
}

/** A number, `true`, `false` or `null`. What follows it is not looked at. */
export function scalarEnd(at: usize): usize {
  if (byteAt(at) < 0x61) return numberEnd(at);
  // Which word it is cannot be foreseen, so there is no branch on that.
  const letters = load<u32>(at);
  const isFalse = <usize>((load<u64>(at) & 0xffffffffff) === FALSE);
  const isWord = isFalse | <usize>(letters === NULL) | <usize>(letters === TRUE);
  return isWord !== 0 ? at + isFalse + 4 : failInWord(at);
}

export function numberEnd(start: usize): usize {
  const first = start + <usize>(byteAt(start) === MINUS);
  let at = digitsEnd(first);
  if (at === first) return fail(at, at === start ? VALUE : DIGIT);
  if ((<u32>(byteAt(first) === ZERO) & <u32>(at > first + 1)) !== 0) return first + 1;
  if (byteAt(at) === POINT) {
    const fraction = at + 1;
    at = digitsEnd(fraction);
    if (at === fraction) return fail(at, DIGIT);
  }
  return (byteAt(at) | 0x20) === 0x65 ? exponentEnd(at + 1) : at;
}

export function digitsEnd(start: usize): usize {
  let at = start;
  let length: usize;
  do {
    length = firstMarked(i8x16.gt_u(i8x16.sub(v128.load(at), splat(ZERO)), splat(9)));
    at += length;
  } while (length === 16);
  return at;
}

function exponentEnd(start: usize): usize {
  const first = start + <usize>(byteAt(start) === MINUS || byteAt(start) === PLUS);
  const at = digitsEnd(first);
  return at === first ? fail(at, DIGIT) : at;
}

function failInWord(at: usize): usize {
  const initial = byteAt(at);
  const word: u64 = initial === 0x66 ? FALSE : initial === 0x74 ? <u64>TRUE : <u64>NULL;
  const same = <usize>(ctz(load<u64>(at) ^ word) >> 3);
  return fail(at + same, same === 0 ? VALUE : WORD);
}

/** The next line break from `start` on, or the end of the input. */
export function lineEnd(start: usize): usize {
  for (let at = start; at < input.end; at += 16) {
    const length = firstMarked(i8x16.eq(v128.load(at), splat(LF)));
    if (length < 16) return min(at + length, input.end);
  }
  return input.end;
}
