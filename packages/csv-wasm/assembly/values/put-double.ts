// The shortest digits of a double, by Raffaello Giulietti's Schubfach method. In the range that is served here, the
// power of five fits in 64 bits, so every product is exact and no table of rounded powers is needed.
import { byteAt, splat } from "../vectors";
import { powerOfTen } from "./number";
import { eightDigits } from "./put-decimal";
import { MINUS, POINT, ZERO } from "./text";

const ZEROS: u64 = 0x3030303030303030;
const LOW: u64 = 0xffffffff;
const HIDDEN_BIT: u64 = 0x10000000000000;
/** Room for 24 digits, and for reading past them. */
const DIGITS = memory.data(64);

/** Writes a number as JavaScript does, and returns the end. It must be no integer, and of size 1e-6 up to 1e15. */
export function putDouble(start: usize, value: f64): usize {
  const bits = reinterpret<u64>(abs(value));
  const significand = (bits & (HIDDEN_BIT - 1)) | HIDDEN_BIT;
  const exponent = <i32>(bits >> 52) - 1075;
  // Below a power of two, doubles lie twice as close.
  const isUneven = significand === HIDDEN_BIT;
  // With this many decimals, at least one and fewer than ten integers read back as the value.
  const decimals = -((exponent * 1262611 - select<i32>(524031, 0, isUneven)) >> 22);
  const fives = powerOfFive(decimals);
  const shift = <u64>(-exponent - decimals);

  // In quarters of the last digit. The ends belong to the value only if its significand is even.
  const middle = scaled(significand * 4, fives, shift);
  const least = scaled(significand * 4 - 2 + <u64>isUneven, fives, shift) + (significand & 1);
  const most = scaled(significand * 4 + 2, fives, shift) - (significand & 1);

  const below = middle >> 2;
  const tens = (below / 10) * 10;
  const fitsBelow = least <= below * 4;
  const isNearerAbove = (middle & 3) + (below & 1) > 2;
  let digits = below + <u64>(below * 4 + 4 <= most && (isNearerAbove || !fitsBelow));
  digits = select<u64>(tens, digits, least <= tens * 4);
  digits = select<u64>(tens + 10, digits, tens * 4 + 40 <= most);

  store<u8>(start, MINUS);
  return putWithPoint(start + <usize>(value < 0), digits, <usize>decimals);
}

/** A double holds 10^n exactly up to 10^22, and its significand is 5^n. */
function powerOfFive(power: i32): u64 {
  const significand = (reinterpret<u64>(powerOfTen(power)) & (HIDDEN_BIT - 1)) | HIDDEN_BIT;
  return significand >> ctz(significand);
}

/** The product of two numbers below 2^56, shifted right, with its last bit set if any other was lost. */
function scaled(one: u64, other: u64, shift: u64): u64 {
  const cross =
    (one >> 32) * (other & LOW) + (one & LOW) * (other >> 32) + (((one & LOW) * (other & LOW)) >> 32);
  const high = (one >> 32) * (other >> 32) + (cross >> 32);
  const low = one * other;
  return (high << (64 - shift)) | (low >> shift) | <u64>(low << (64 - shift) !== 0);
}

/** Writes 16 or 17 digits, the last `decimals` of them after a point, without the zeros at the end. */
function putWithPoint(start: usize, digits: u64, decimals: usize): usize {
  const high = digits / 100000000;
  store<u64>(DIGITS, ((high / 100000000) << 56) | ZEROS);
  store<u64>(DIGITS, eightDigits(<u32>(high % 100000000)) | ZEROS, 8);
  store<u64>(DIGITS, eightDigits(<u32>(digits - high * 100000000)) | ZEROS, 16);
  const zeros = <usize>clz((i8x16.bitmask(i8x16.ne(v128.load(DIGITS, 8), splat(ZERO))) << 16) | 0x8000);
  const point = DIGITS + 24 - decimals;
  const first = min(DIGITS + 7 + <usize>(byteAt(DIGITS + 7) === ZERO), point - 1);
  v128.store(start, v128.load(first));
  const out = start + point - first;
  store<u8>(out, POINT);
  v128.store(out, v128.load(point), 1);
  store<u64>(out, load<u64>(point, 16), 17);
  return out + 1 + decimals - zeros;
}
