// The one reading of numbers. `decimal` is the byte of the decimal mark, or 0 for a point and no grouping.
//
//   spaces  sign  digits, in groups of three  mark  digits  e sign digits  spaces
import { byteAt, SPACE, splat } from "../vectors";
import { INTEGER, LOSSY, TOO_LARGE } from "./contract";
import { nearestDouble, rounding } from "./nearest-double";
import { COMMA, digitAt, MINUS, PLUS, POINT, peekByte, trimmedEnd, trimmedStart, ZERO } from "./text";

const APOSTROPHE: u32 = 0x27;
const LETTER_E: u32 = 0x65;
const MAX_SAFE_INTEGER: f64 = 9007199254740991;
/** Any integer of this many digits is an exact double, and comes back from the nearest double when scaled. */
const SAFE_DIGITS = 15;
const EXACT_POWERS = 22;
// biome-ignore format: a table
const POWERS_OF_TEN = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
  1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
]);
const LANES = memory.data<i8>([-16, -15, -14, -13, -12, -11, -10, -9, -8, -7, -6, -5, -4, -3, -2, -1]);

let traits = 0;
let last: f64 = 0;
let leadingDigits: u64 = 0;
let leadingScale = 0;

/** What `Number` gives for the text. NaN if it is not a decimal number, or is TOO_LARGE. */
export function readNumber(at: usize, end: usize, decimal: u32): f64 {
  const value = nearestNumber(at, end, decimal);
  return (traits & TOO_LARGE) === 0 ? value : NaN;
}

/** The traits of the number that was read last. */
export function numberTraits(): i32 {
  return traits;
}

/** The number that was read last. */
export function lastNumber(): f64 {
  return last;
}

/** The first 19 significant digits of the number that was read last. Its size is these * 10^lastExponent(). */
export function lastDigits(): u64 {
  return leadingDigits;
}

export function lastExponent(): i32 {
  return leadingScale;
}

/** What `Number` gives for the text, however large. NaN if it is not a decimal number. */
export function nearestNumber(start: usize, end: usize, decimal: u32): f64 {
  // Most numbers are a few digits and a mark. Those are read without a branch on their length:
  //
  //   text      3 1 . 9 5
  //   aligned   0 0 0 0 0 0 0 0 0 0 0 0 3 1 9 5     then summed in pairs, fours and eights
  const isNegative = byteAt(start) === MINUS;
  const at = start + <usize>isNegative;
  const length = <u32>(end - at);
  const bytes = i8x16.sub(v128.load(at), splat(ZERO));
  const others = <u32>i8x16.bitmask(i8x16.gt_u(bytes, splat(9))) & ((1 << length) - 1);
  const whole = ctz(others | (1 << length));
  const count = length - <u32>(others !== 0);
  const isMarked = byteAt(at + whole) === select<u32>(decimal, POINT, decimal !== 0);
  const marks = (<u32>isMarked) << whole;
  if (count - 1 >= <u32>SAFE_DIGITS || (others & ~marks) !== 0) return anyNumber(start, end, decimal);

  const lanes = i8x16.add(v128.load(LANES), splat(count));
  const aligned = i8x16.swizzle(bytes, i8x16.sub(lanes, i8x16.gt_s(lanes, splat(whole - 1))));
  const pairs = i16x8.shr_u(i16x8.mul(aligned, i16x8.splat(10 * 256 + 1)), 8);
  const fours = i32x4.dot_i16x8_s(pairs, i32x4.splat(0x10000 + 100));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(fours, fours), i32x4.splat(0x10000 + 10000));
  const digits = <i64>i32x4.extract_lane(eights, 0) * 100000000 + <i64>i32x4.extract_lane(eights, 1);
  leadingDigits = digits;
  leadingScale = whole - count;
  traits =
    select<i32>(INTEGER, 0, others === 0) |
    select<i32>(LOSSY, 0, <u32>(byteAt(at) === ZERO) & <u32>(whole > 1));
  last = (<f64>digits / powerOfTen(count - whole)) * select<f64>(-1, 1, isNegative);
  return last;
}

function anyNumber(start: usize, stop: usize, decimal: u32): f64 {
  let at = trimmedStart(start, stop);
  const end = trimmedEnd(at, stop);
  const sign = peekByte(at, end);
  at += <usize>(sign === MINUS || sign === PLUS);
  traits = 0;

  const first = at;
  let digits: u64 = 0;
  for (; at < end && digitAt(at) < 10; at++) digits = digits * 10 + digitAt(at);
  let count = <i32>(at - first);
  const leadingZero = byteAt(first) === ZERO;
  let mayBeCode = false;
  if (decimal !== 0 && <u32>(count - 1) < 3 && !leadingZero) {
    const firstMark = at;
    const size = groupMarkSize(at, end, decimal);
    while (size > 0 && at + size + 3 <= end && memory.compare(at, firstMark, size) === 0) {
      at += size;
      for (const groupEnd = at + 3; at < groupEnd; at++) {
        if (digitAt(at) > 9) return NaN;
        digits = digits * 10 + digitAt(at);
      }
      count += 3;
    }
    // Phone numbers are grouped by spaces, and IPv4 addresses are four groups between points.
    const isAddress = byteAt(firstMark) === POINT && at - firstMark === 12 && sign !== MINUS;
    mayBeCode = isAddress || (count > 3 && isSpaceMark(firstMark, size));
  }
  const wholeCount = count;
  let found = select<i32>(LOSSY, 0, leadingZero && count > 1) | INTEGER;

  if (peekByte(at, end) === select<u32>(decimal, POINT, decimal !== 0)) {
    const fraction = ++at;
    for (; at < end && digitAt(at) < 10; at++) digits = digits * 10 + digitAt(at);
    count += <i32>(at - fraction);
    found &= ~INTEGER;
  }
  if (count === 0) return NaN;

  let scale = wholeCount - count;
  if (at < end) {
    const exponent = readExponent(at, end);
    if (exponent === i32.MIN_VALUE) return NaN;
    // No program writes a number as 12E3 or 0E8, but codes look like that.
    if ((found & INTEGER) !== 0 && digitAt(at + 1) < 10 && (count > 1 || leadingZero)) found |= LOSSY;
    found &= ~INTEGER;
    scale += exponent;
  }
  // A plus sign may start a phone number, but not before an exponent, where instruments write one.
  if (sign === PLUS && at === end) found |= LOSSY;

  if (mayBeCode && (found & INTEGER) !== 0) found |= LOSSY;

  leadingDigits = digits;
  leadingScale = scale;
  let value: f64;
  if (count <= SAFE_DIGITS && abs(scale) <= EXACT_POWERS) {
    // Both sides are exact, so the one rounding is the right one.
    value = scale > 0 ? <f64>(<i64>digits) * powerOfTen(scale) : <f64>(<i64>digits) / powerOfTen(-scale);
  } else {
    if (count > 19) keepLeadingDigits(first, at);
    value = nearestDouble(first, at, scale);
    const isInteger = (found & INTEGER) !== 0;
    if (value === Infinity || (isInteger && !rounding.isExact)) found |= TOO_LARGE | LOSSY;
    if (isInteger ? value > MAX_SAFE_INTEGER : !rounding.keepsDigits) found |= LOSSY;
  }
  traits = found;
  last = sign === MINUS ? -value : value;
  return last;
}

/**
 * Writes a text that is a number as a JSON number, with every digit, and returns the end. That takes
 * at most one byte more than the text.
 */
export function writeNumber(start: usize, end: usize, decimal: u32, output: usize): usize {
  const mark = select<u32>(decimal, POINT, decimal !== 0);
  let at = trimmedStart(start, end);
  let out = output;
  if (byteAt(at) === MINUS) store<u8>(out++, MINUS);
  const first = out;
  for (; at < end && byteAt(at) !== mark && (byteAt(at) | 0x20) !== LETTER_E; at++) {
    if (digitAt(at) < 10 && (out > first || byteAt(at) !== ZERO)) store<u8>(out++, byteAt(at));
  }
  if (out === first) store<u8>(out++, ZERO);
  if (peekByte(at, end) === mark && peekByte(++at, end) - ZERO < 10) store<u8>(out++, POINT);
  for (; at < end && byteAt(at) > SPACE; at++) store<u8>(out++, byteAt(at));
  return out;
}

export function powerOfTen(exponent: i32): f64 {
  return load<f64>(POWERS_OF_TEN + <usize>exponent * 8);
}

function keepLeadingDigits(start: usize, end: usize): void {
  leadingDigits = 0;
  for (let at = start; at < end; at++) {
    if (digitAt(at) > 9) continue;
    if (leadingDigits < 1000000000000000000) leadingDigits = leadingDigits * 10 + digitAt(at);
    else leadingScale++;
  }
}

/** The bytes of the group mark at `at`, or 0. Spreadsheets write no-break spaces and curly apostrophes. */
export function groupMarkSize(at: usize, end: usize, decimal: u32): usize {
  const byte = peekByte(at, end);
  if (byte === COMMA + POINT - decimal || byte === SPACE || byte === APOSTROPHE) return 1;
  if (byte === 0xc2) return peekByte(at + 1, end) === 0xa0 ? 2 : 0;
  if (byte !== 0xe2 || peekByte(at + 1, end) !== 0x80) return 0;
  const third = peekByte(at + 2, end);
  return third === 0xaf || third === 0x89 || third === 0x99 ? 3 : 0;
}

/** Whether a group mark is one of the spaces. */
function isSpaceMark(at: usize, size: usize): bool {
  return size === 1 ? byteAt(at) === SPACE : byteAt(at + size - 1) !== 0x99;
}

/** i32.MIN_VALUE unless all of the text is an exponent. */
function readExponent(start: usize, end: usize): i32 {
  if ((byteAt(start) | 0x20) !== LETTER_E) return i32.MIN_VALUE;
  const sign = peekByte(start + 1, end);
  let at = start + 1 + <usize>(sign === MINUS || sign === PLUS);
  if (at === end) return i32.MIN_VALUE;
  let exponent: i64 = 0;
  for (; at < end; at++) {
    if (digitAt(at) > 9) return i32.MIN_VALUE;
    // The limit is more than the digits of any field can make up for.
    exponent = min<i64>(exponent * 10 + digitAt(at), 1 << 30);
  }
  return <i32>(sign === MINUS ? -exponent : exponent);
}
