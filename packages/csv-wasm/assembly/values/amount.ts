// Amounts: numbers with a unit before or after them, with grouped digits, and with the signs of bookkeeping.
//
//   $1,200.00   -$5   $-5   ($30.00)   $(30.00)   5.00-   −5   1.814,74 €   CHF 1'200   12.5%   ₹1,23,456
//
// Any short word is taken for the unit here. Which words are units is up to the binding.
import { byteAt, SPACE, TAB } from "../vectors";
import { groupMarkSize, writeNumber } from "./number";
import { digitAt, MINUS, PLUS, POINT, peekByte, ZERO } from "./text";

const OPEN: u32 = 0x28;
const CLOSE: u32 = 0x29;
/** No longer text is an amount. */
const LONGEST = 96;
/** The amount that was read last, as a plain number. */
export const PLAIN = memory.data(LONGEST + 32, 16);

// What stands around the digits. Each counts in a byte of its own.
const MINUSES = 1;
const PLUSES = 1 << 8;
const OPENED = 1 << 16;
const CLOSED = 1 << 24;

let signs = 0;
let unit: u64 = 0;

/** Writes an amount at PLAIN as a plain number with every digit, and returns its end. Returns 0 for other text. */
export function writePlainAmount(start: usize, end: usize, decimal: u32): usize {
  if (end - start > <usize>LONGEST) return 0;
  const mark = select<u32>(decimal, POINT, decimal !== 0);
  signs = 0;
  unit = 0;
  let at = skipAround(start, end, mark);
  if (at === 0 || (signs & (CLOSED * 127)) !== 0) return 0;
  const before = signs;

  store<u8>(PLAIN, ZERO);
  let out = PLAIN + 1;
  const first = at;
  for (; digitAt(at) < 10 && at < end; at++) store<u8>(out++, byteAt(at));
  if (byteAt(at) !== mark && at - first - 1 < 3 && byteAt(first) !== ZERO) {
    const firstMark = at;
    const size = groupMarkSize(at, end, mark);
    // In India, groups of two come before the last group of three.
    let width: usize = 3;
    while (size > 0 && isSameMark(at, firstMark, size) && peekByte(at + size, end) - ZERO < 10) {
      at += size;
      const group = at;
      for (; digitAt(at) < 10 && at < end; at++) store<u8>(out++, byteAt(at));
      width = at - group;
      if (
        width - 2 > 1 ||
        (width === 2 && out - PLAIN - 1 !== pairedLength(firstMark - first, at - first, size))
      )
        return 0;
    }
    if (width !== 3) return 0;
  }
  if (peekByte(at, end) === mark) {
    store<u8>(out++, POINT);
    for (at++; digitAt(at) < 10 && at < end; at++) store<u8>(out++, byteAt(at));
  }
  if (at === first) return 0;
  if (at < end && skipAround(at, end, 0) !== end) return 0;

  const isEnclosed = signs === OPENED + CLOSED && before === OPENED;
  if (isEnclosed || signs === MINUSES) store<u8>(PLAIN, MINUS);
  else if (signs !== 0 && (signs !== PLUSES || before !== PLUSES)) return 0;
  return out;
}

/** Writes an amount as a JSON number, and returns the end. Returns 0 for other text. */
export function writeAmount(start: usize, end: usize, decimal: u32, output: usize): usize {
  const plainEnd = writePlainAmount(start, end, decimal);
  return plainEnd === 0 ? 0 : writeNumber(PLAIN, plainEnd, 0, output);
}

/** The unit of the amount that was read last: its bytes, the first as the lowest, or 0. */
export function amountUnit(): u64 {
  return unit;
}

/** How many digits there are in `length` bytes, if all groups but the first have two. */
function pairedLength(firstGroup: usize, length: usize, markSize: usize): usize {
  return firstGroup > 2 ? 0 : firstGroup + ((length - firstGroup) / (markSize + 2)) * 2;
}

function isSameMark(at: usize, mark: usize, size: usize): bool {
  return (load<u32>(at) ^ load<u32>(mark)) << (32 - <u32>size * 8) === 0;
}

/** Notes the signs and the unit up to the next digit, or a `mark` before one. Returns where that is, or 0. */
function skipAround(start: usize, end: usize, mark: u32): usize {
  let at = start;
  let unitEnd: usize = 0;
  let shift: u64 = 0;
  while (at < end && digitAt(at) > 9) {
    const byte = byteAt(at);
    // In Rs.500 the point belongs to the unit.
    const endsWord = at === unitEnd && (byteAt(at - 1) | 0x20) - 0x61 < 26;
    if (byte === mark && peekByte(at + 1, end) - ZERO < 10 && !endsWord) break;
    const three = load<u32>(at) & 0xffffff;
    if (byte === MINUS) signs += MINUSES;
    else if (byte === OPEN) signs += OPENED;
    else if (byte === CLOSE) signs += CLOSED;
    else if (byte === PLUS) signs += PLUSES;
    else if (three === 0x9288e2) {
      // U+2212, the minus sign.
      signs += MINUSES;
      at += 2;
    } else if ((three & 0xffff) === 0xa0c2) at += 1;
    else if (three === 0xaf80e2 || three === 0x8980e2) at += 2;
    else if (byte !== SPACE && byte !== TAB) {
      if (shift === 64 || (unit !== 0 && at !== unitEnd)) return 0;
      unit |= (<u64>byte) << shift;
      shift += 8;
      unitEnd = at + 1;
    }
    at++;
  }
  return at;
}
