import { lastDigits, lastExponent, powerOfTen } from "./number";
import { MINUS, POINT } from "./text";

const ZEROS: u64 = 0x3030303030303030;

/** Writes a number that 15 digits hold, `decimals` of them after the point (8 at most). Returns the end. */
export function putDecimal(start: usize, value: f64, decimals: i32): usize {
  store<u8>(start, MINUS);
  let out = start + <usize>(value < 0);
  const size = abs(value);
  const whole = <u64>(<i64>size);
  if (whole < 100000000) out = putWhole(out, <u32>whole);
  else {
    out = putWhole(out, <u32>(whole / 100000000));
    store<u64>(out, eightDigits(<u32>(whole % 100000000)) | ZEROS);
    out += 8;
  }
  if (decimals === 0) return out;
  const scale = powerOfTen(decimals);
  const part = (floor(size * scale + 0.5) - floor(size) * scale) * powerOfTen(8 - decimals);
  const digits = eightDigits(<u32>(<i32>part));
  store<u8>(out, POINT);
  store<u64>(out, digits | ZEROS, 1);
  return out + 9 - <usize>(clz(digits) >> 3);
}

/**
 * Writes the number that was read last as JavaScript does, and returns the end. Returns 0 for one that takes
 * more than 15 digits or 8 decimals, or an exponent.
 */
export function putShortest(start: usize, value: f64): usize {
  let digits = lastDigits();
  let exponent = lastExponent();
  // From 19 digits on, some may have been left out.
  if (digits >= 1000000000000000000) return 0;
  for (; exponent < 0 && digits % 10 === 0 && digits > 0; exponent++) digits /= 10;
  if (digits === 0) return putDecimal(start, 0, 0);
  const size = abs(value);
  if (digits >= 1000000000000000 || exponent < -8 || size < 1e-6 || size >= 1e15) return 0;
  return putDecimal(start, value, max(-exponent, 0));
}

function putWhole(out: usize, value: u32): usize {
  const digits = eightDigits(value);
  // The last digit stays, also when it is a zero.
  const zeros = ctz(digits | ((<u64>1) << 56)) >> 3;
  store<u64>(out, (digits | ZEROS) >> (zeros * 8));
  return out + 8 - <usize>zeros;
}

/** A digit in each byte, the first one lowest. Each step halves every group, dividing by multiplication. */
export function eightDigits(value: u32): u64 {
  const fours = <u64>(value / 10000) | ((<u64>(value % 10000)) << 32);
  const hundreds = ((fours * 10486) >> 20) & 0x0000007f0000007f;
  const pairs = hundreds | ((fours - hundreds * 100) << 16);
  const tens = ((pairs * 103) >> 10) & 0x000f000f000f000f;
  return tens | ((pairs - tens * 10) << 8);
}
