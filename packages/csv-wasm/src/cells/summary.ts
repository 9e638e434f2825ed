import * as layout from "../../assembly/cells/contract.js";
import { decodeUtf8 } from "../utf8.js";

/** A quotient is worked out to this many digits more than a double holds, and then rounded. */
const QUOTIENT_DIGITS = 40;
/** From here on, JavaScript writes an integer with an exponent. */
const LONGEST_INTEGER = 1e21;

/** One column of one group. What does not apply is undefined. */
export interface Summary {
  /** The values that are not empty. */
  count: number;
  empty: number;
  /** Numbers, or for a column of text, the first and last by code point. */
  min?: number | string;
  max?: number | string;
  /** The double nearest to the exact sum, or an integer that no double holds. */
  sum?: number | bigint;
  mean?: number;
  /** That of a sample, which takes two values. */
  stddev?: number;
}

/** Reads the tally at `at`, whose layout is in assembly/cells/contract.ts. */
export function readSummary(tallies: DataView, at: number, heap: DataView, isNumeric: boolean): Summary {
  const count = tallies.getFloat64(at + layout.TALLY_COUNT, true);
  const empty = tallies.getFloat64(at + layout.TALLY_EMPTY, true);
  if (count === 0) return { count, empty };
  if (!isNumeric) {
    const min = readText(heap, tallies.getUint32(at + layout.TALLY_LEAST_TEXT, true));
    const max = readText(heap, tallies.getUint32(at + layout.TALLY_MOST_TEXT, true));
    return { count, empty, min, max };
  }
  const { sum, squares, exponent } = addBins(heap, tallies.getUint32(at + layout.TALLY_FIRST_BIN, true));
  const n = BigInt(count);
  return {
    count,
    empty,
    min: tallies.getFloat64(at + layout.TALLY_MIN, true),
    max: tallies.getFloat64(at + layout.TALLY_MAX, true),
    sum: toSum(sum, exponent),
    mean: quotient(sum, n, exponent),
    stddev: count > 1 ? rootOfQuotient(n * squares - sum * sum, n * (n - 1n), exponent) : undefined,
  };
}

function readText(heap: DataView, at: number): string {
  const length = heap.getUint32(at + layout.TEXT_LENGTH, true);
  return decodeUtf8(new Uint8Array(heap.buffer, heap.byteOffset + at + layout.TEXT_START, length));
}

/** The sum is `sum` × 10^exponent, and that of the squares is `squares` × 100^exponent. */
export function addBins(heap: DataView, first: number): { sum: bigint; squares: bigint; exponent: number } {
  const bins: number[] = [];
  for (let bin = first; bin !== 0; bin = heap.getUint32(bin + layout.BIN_NEXT, true)) bins.push(bin);
  const exponentOf = (bin: number) => heap.getInt32(bin + layout.BIN_EXPONENT, true);
  const word = (at: number) => heap.getBigUint64(at, true);
  const total = { sum: 0n, squares: 0n, exponent: Math.min(...bins.map(exponentOf)) };
  for (const bin of bins) {
    const [sum, squares] = [bin + layout.BIN_SUM, bin + layout.BIN_SQUARES];
    const scale = powerOfTen(exponentOf(bin) - total.exponent);
    total.sum += (word(sum) + (heap.getBigInt64(sum + 8, true) << 64n)) * scale;
    total.squares +=
      (word(squares) + (word(squares + 8) << 64n) + (word(squares + 16) << 128n)) * scale * scale;
  }
  return total;
}

export function toSum(digits: bigint, exponent: number): number | bigint {
  const nearest = quotient(digits, 1n, exponent);
  const size = Math.abs(nearest);
  if (size <= Number.MAX_SAFE_INTEGER || (size >= LONGEST_INTEGER && size < Infinity)) return nearest;
  const scale = powerOfTen(Math.abs(exponent));
  if (exponent >= 0) return digits * scale;
  return digits % scale === 0n || size === Infinity ? digits / scale : nearest;
}

/** top / bottom × 10^exponent. */
export function quotient(top: bigint, bottom: bigint, exponent: number): number {
  const [above, below] = [Number(top), Number(exponent > 0 ? Infinity : bottom * powerOfTen(-exponent))];
  // Where both sides are exact, the one rounding of a division is the right one.
  if (Number.isSafeInteger(above) && Number.isSafeInteger(below)) return above / below;
  const more = QUOTIENT_DIGITS + String(bottom).length;
  return Number(`${(top * powerOfTen(more)) / bottom}e${exponent - more}`);
}

/** √(top / bottom) × 10^exponent. */
export function rootOfQuotient(top: bigint, bottom: bigint, exponent: number): number {
  if (top === 0n) return 0;
  const square = quotient(top, bottom, exponent * 2);
  if (square > 1e-300 && square < 1e300) return Math.sqrt(square);
  // The root may be a double though its square is none.
  const half = String(top).length >> 1;
  const [digits, power] = Math.sqrt(quotient(top, bottom, -half * 2))
    .toExponential()
    .split("e");
  return Number(`${digits}e${Number(power) + half + exponent}`);
}

const powers: bigint[] = [];

function powerOfTen(exponent: number): bigint {
  powers[exponent] ??= 10n ** BigInt(exponent);
  return powers[exponent];
}
