// Rounds any decimal number to a double exactly, in long arithmetic. As 10^n is 5^n * 2^n, the digits are
// multiplied or divided by 5^n, and the top 64 bits of the result and "is anything left" decide the rounding.
import { digitAt } from "./text";

/** No tie between two doubles has more digits, so later ones only count as "something is left". */
const MAX_DIGITS = 770;
/** The most fives whose product fits a limb. */
const FIVES_IN_LIMB = 13;
const TWO_TO_64: f64 = 18446744073709551616.0;
/** A long integer, lowest 32 bits first. It needs 64 bits more than 5^1096 has. */
const LIMBS = memory.data(96 * 4, 4);
let size = 0;
let isAnyLeft = false;

/** How the last call rounded. */
export namespace rounding {
  export let isExact = false;
  /** The double, written with as many digits as the text has, is the text again. */
  export let keepsDigits = false;
}

/** The double nearest to the digits in [start, end), other bytes aside, times 10^scale. */
export function nearestDouble(start: usize, end: usize, scale: i32): f64 {
  let first = start;
  while (first < end && digitAt(first) - 1 > 8) first++;
  rounding.isExact = rounding.keepsDigits = first === end;
  if (first === end) return 0;
  let exponent = scale;
  let stop = end;
  for (; digitAt(stop - 1) - 1 > 8; stop--) exponent += <i32>(digitAt(stop - 1) === 0);

  const count = loadDigits(first, stop);
  if (count + exponent > 310) return Infinity;
  if (count + exponent < -325) return 0;
  isAnyLeft = count > MAX_DIGITS;
  exponent += max(count - MAX_DIGITS, 0);
  const digits = count > 17 ? Infinity : <f64>(limb(0) | (size > 1 ? limb(1) << 32 : 0));

  // Room for three whole limbs after the division. A five takes less than 75/1024 of a limb.
  const added = max(4 + ((max(-exponent, 0) * 75) >> 10) - size, 0);
  for (let index = size + added - 1; index >= 0; index--) {
    setLimb(index, index >= added ? limb(index - added) : 0);
  }
  size += added;
  for (let left = abs(exponent); left > 0; left -= FIVES_IN_LIMB) {
    let fives: u64 = 1;
    for (let step = min(left, FIVES_IN_LIMB); step > 0; step--) fives *= 5;
    if (exponent > 0) multiplyAdd(fives, 0);
    else divide(fives);
  }
  const value = round(exponent - added * 32, digits);
  if ((digitAt(stop - 1) & 1) !== 0 && liesHalfway(value, exponent)) rounding.keepsDigits = false;
  return value;
}

/** Returns how many digits there are, those past MAX_DIGITS included. */
function loadDigits(start: usize, end: usize): i32 {
  let count = 0;
  let group: u64 = 0;
  let factor: u64 = 1;
  size = 0;
  for (let at = start; at < end; at++) {
    if (digitAt(at) > 9 || ++count > MAX_DIGITS) continue;
    group = group * 10 + digitAt(at);
    factor *= 10;
    if (factor < 1000000000) continue;
    multiplyAdd(factor, group);
    group = 0;
    factor = 1;
  }
  multiplyAdd(factor, group);
  return count;
}

/** The long integer times 2^scale, to the nearest double, and to the even one in a tie. */
function round(scale: i32, digits: f64): f64 {
  const zeros = <u64>clz(<u32>limb(size - 1));
  const third = limb(size - 3) << zeros;
  const top = (((limb(size - 1) << 32) | limb(size - 2)) << zeros) | (third >> 32);
  if (<u32>third !== 0) isAnyLeft = true;
  for (let index = 0; index < size - 3; index++) if (limb(index) !== 0) isAnyLeft = true;

  const exponent = scale + size * 32 - 1 - <i32>zeros;
  const dropped = <u64>(11 + max(-1022 - exponent, 0));
  if (exponent > 1023) return Infinity;
  if (dropped > 64) return 0;
  const rest = (top << (64 - dropped)) | <u64>isAnyLeft;
  let mantissa = (top >> 1) >> (dropped - 1);
  const goesUp = (rest | (mantissa & 1)) > (<u64>1) << 63;
  mantissa += <u64>goesUp;

  const error: u64 = goesUp ? 0 - rest : rest;
  const errorInLastDigit = (<f64>error / TWO_TO_64 / <f64>mantissa) * digits;
  // Doubles lie closer together below a power of two, whose shortest text may therefore be further off.
  rounding.keepsDigits = mantissa > 0 && errorInLastDigit < (popcnt(mantissa) === 1 ? 1 : 0.51);
  rounding.isExact = rest === 0;
  // The mantissa's leading bit, and any carry out of it, add to the exponent.
  return reinterpret<f64>(((<u64>max(exponent + 1022, 0)) << 52) + mantissa);
}

/** Whether a double lies between two texts that end at 10^exponent. It is then written as the even one. */
function liesHalfway(value: f64, exponent: i32): bool {
  const bits = reinterpret<u64>(value);
  return exponent < 0 && ctz(bits) < 52 && <i32>(bits >> 52) - 1075 + <i32>ctz(bits) === exponent - 1;
}

function multiplyAdd(factor: u64, addend: u64): void {
  let carry = addend;
  for (let index = 0; index < size; index++) {
    carry += limb(index) * factor;
    setLimb(index, carry);
    carry >>= 32;
  }
  if (carry !== 0) setLimb(size++, carry);
}

function divide(divisor: u64): void {
  let remainder: u64 = 0;
  for (let index = size - 1; index >= 0; index--) {
    const part = (remainder << 32) | limb(index);
    const quotient = part / divisor;
    setLimb(index, quotient);
    remainder = part - quotient * divisor;
  }
  if (remainder !== 0) isAnyLeft = true;
  if (limb(size - 1) === 0) size--;
}

function limb(index: i32): u64 {
  return <u64>load<u32>(LIMBS + <usize>index * 4);
}

function setLimb(index: i32, value: u64): void {
  store<u32>(LIMBS + <usize>index * 4, <u32>value);
}
