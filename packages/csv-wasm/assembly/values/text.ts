import { byteAt, SPACE, TAB } from "../vectors";

export const PLUS: u32 = 0x2b;
export const COMMA: u32 = 0x2c;
export const MINUS: u32 = 0x2d;
export const POINT: u32 = 0x2e;
export const ZERO: u32 = 0x30;

/** Above 9 for anything but a digit. */
export function digitAt(at: usize): u32 {
  return byteAt(at) - ZERO;
}

/** The byte at `at`, or 0 from `end` on. */
export function peekByte(at: usize, end: usize): u32 {
  return at < end ? byteAt(at) : 0;
}

export function trimmedStart(start: usize, end: usize): usize {
  let at = start;
  while (at < end && isSpace(byteAt(at))) at++;
  return at;
}

export function trimmedEnd(start: usize, end: usize): usize {
  let at = end;
  while (at > start && isSpace(byteAt(at - 1))) at--;
  return at;
}

function isSpace(byte: u32): bool {
  return byte <= SPACE && (byte === SPACE || byte - TAB < 5);
}
