/** Any number of this many digits comes back from a double unchanged. */
export const SAFE_DIGITS = 15;

const ZERO = 0x30;
const MINUS = 0x2d;
const POINT = 0x2e;
const POWERS_OF_TEN = Array.from({ length: SAFE_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
const DECIMAL = /^\s*([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?\s*$/i;

/** Reads the usual kind of number without making a string: a sign, up to 15 digits and a point. */
export class PlainNumber {
  value = 0;
  /** How many digits stand before and after the point. */
  wholeDigits = 0;
  scale = 0;

  /** Returns false for any other text, and for a leading zero as in `007`. */
  read(bytes: Uint8Array, start: number, end: number): boolean {
    const first = bytes[start] === MINUS ? start + 1 : start;
    let digits = 0;
    let point = end;
    if (end - first > SAFE_DIGITS + 1) return false;
    for (let at = first; at < end; at++) {
      const digit = (bytes[at] as number) - ZERO;
      if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
      else if (bytes[at] === POINT && point === end && at < end - 1) point = at;
      else return false;
    }
    const whole = point - first;
    if (whole < 1 || whole > SAFE_DIGITS || (whole > 1 && bytes[first] === ZERO)) return false;
    this.wholeDigits = bytes[first] === ZERO ? 0 : whole;
    this.scale = Math.max(0, end - point - 1);
    // Both sides are exact, so the one rounding is the right one.
    this.value = (first > start ? -digits : digits) / (POWERS_OF_TEN[this.scale] as number);
    return true;
  }
}

/** A number of any size: `digits` times ten to the power of `exponent`. */
export interface ExactNumber {
  isNegative: boolean;
  /** Without zeros at either end, and so empty for zero. */
  digits: string;
  exponent: number;
}

/** Takes apart a text that is known to be a decimal number. */
export function exactNumber(text: string): ExactNumber {
  const [, sign, whole = "", fraction = "", power = "0"] = DECIMAL.exec(text) ?? [];
  const all = (whole + fraction).replace(/^0+/, "");
  let end = all.length;
  while (all[end - 1] === "0") end--;
  const exponent = end === 0 ? 0 : Number(power) - fraction.length + all.length - end;
  return { isNegative: sign === "-", digits: all.slice(0, end), exponent };
}

/** The number times ten to the power of `scale`, which must make it an integer. */
export function scaledInteger({ isNegative, digits, exponent }: ExactNumber, scale: number): bigint {
  const size = BigInt(digits) * 10n ** BigInt(exponent + scale);
  return isNegative ? -size : size;
}

/** Whether the nearest double gives every digit of a decimal number back. */
export function fitsDouble(text: string): boolean {
  const value = Number(text);
  if (!Number.isFinite(value)) return false;
  const shortest = String(value);
  if (shortest === text) return Number.isSafeInteger(value) || /[.e]/.test(text);
  const [wanted, kept] = [exactNumber(text), exactNumber(shortest)];
  return wanted.digits === kept.digits && wanted.exponent === kept.exponent;
}

/** The shortest text that gives a 32-bit float back, so that 1.1 is not 1.100000023841858. */
export function shortestFloat(value: number): number {
  for (let digits = 6; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return Number(value.toPrecision(9));
}
