// An array may hold little but numbers, and the end of each is found only once that of the last is known.
// These are shortcuts through such runs. They pass only what is sound, and leave all else to the checker.
import { COMMA, MINUS, POINT, ZERO } from "../values/text";
import { bitsBelowFirst, bitsEqual, byteAt, SPACE, splat, toBits } from "../vectors";
import { input } from "./state";
import { scalarEnd } from "./tokens";

/** From the end of an item, passes the numbers and words that follow it. Returns the end of an item. */
export function scalarRunEnd(start: usize): usize {
  let at = start;
  for (let count = 1; byteAt(at) === COMMA; count++) {
    // Short arrays, and those with other items, would not repay a look at 64 bytes for each.
    if ((count & 3) === 0 && byteAt(at - 1) < 0x61) at = decimalsEnd(at);
    const isSpaced = byteAt(at + 1) === SPACE;
    const end = scalarEnd(at + 1 + <usize>isSpaced);
    if (end === 0 || end >= input.end) break;
    if (isSpaced) input.wasSpaced = true;
    at = end;
  }
  return at;
}

/**
 * From a comma, passes numbers without an exponent up to a later comma.
 *
 *   text       , ␣ - 1 2 . 5 , 0 ,
 *   starts     . . 1 . . . . . 1 .     the only place for a minus
 *   firsts     . . . 1 . . . . 1 .     must be a digit, and no zero before another
 *   fractions  . . . . . . 1 . . .     must be a digit. Added to the digits, it carries to what follows them
 */
function decimalsEnd(start: usize): usize {
  let at = start;
  while (true) {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const d = v128.load(at, 48);
    const digits = toBits(areDigits(a), areDigits(b), areDigits(c), areDigits(d));
    const commas = bitsEqual(a, b, c, d, splat(COMMA));
    const points = bitsEqual(a, b, c, d, splat(POINT));
    const spaces = bitsEqual(a, b, c, d, splat(SPACE)) & (commas << 1);
    const starts = ((commas << 1) ^ spaces) | (spaces << 1);
    const signs = bitsEqual(a, b, c, d, splat(MINUS)) & starts;
    const firsts = (starts ^ signs) | (signs << 1);
    const fractions = points << 1;
    const irregular =
      ~(digits | commas | points | spaces | signs) |
      ((firsts | fractions) & ~digits) |
      (firsts & bitsEqual(a, b, c, d, splat(ZERO)) & (digits >> 1)) |
      ((fractions + digits) & points);
    const regular = bitsBelowFirst(irregular);
    const length = <usize>(63 - clz(commas & regular));
    if ((spaces & regular) !== 0) input.wasSpaced = true;
    at += length;
    if (irregular !== 0 || length === 0) return at;
  }
}

function areDigits(bytes: v128): v128 {
  return i8x16.le_u(i8x16.sub(bytes, splat(ZERO)), splat(9));
}
