import { BIN_EXPONENT, BIN_NEXT, BIN_SUM } from "../../assembly/cells/contract.js";
import { addBins, quotient, rootOfQuotient, toSum } from "../cells/summary.js";

/** Up to this many decimals, a power of ten is a safe integer. */
const MOST_DECIMALS = 15;
const POWERS = Array.from({ length: MOST_DECIMALS + 1 }, (_, exponent) => Number(`1e${exponent}`));

/** A figure of `count` numbers, from the bins that start at `first`. It is null if they are too few. */
export function figureOfBins(
  figure: "sum" | "mean" | "stddev",
  heap: DataView,
  first: number,
  count: number,
): number | bigint | null {
  if (count < (figure === "stddev" ? 2 : 1)) return null;
  // Zeros are counted, and need no bin.
  if (first === 0) return 0;
  const quick = figure === "stddev" ? undefined : smallQuotient(heap, first, figure === "mean" ? count : 1);
  if (quick !== undefined) return quick;
  const { sum, squares, exponent } = addBins(heap, first);
  if (figure === "sum") return toSum(sum, exponent);
  const n = BigInt(count);
  return figure === "mean"
    ? quotient(sum, n, exponent)
    : rootOfQuotient(n * squares - sum * sum, n * (n - 1n), exponent);
}

/** The sum divided by `divisor`, if doubles can work it out with one rounding. That spares most groups the bigints. */
function smallQuotient(heap: DataView, first: number, divisor: number): number | undefined {
  let decimals = 0;
  for (let bin = first; bin !== 0; bin = heap.getUint32(bin + BIN_NEXT, true)) {
    const own = -heap.getInt32(bin + BIN_EXPONENT, true);
    if (own < 0 || own > MOST_DECIMALS) return undefined;
    decimals = Math.max(decimals, own);
  }
  let sum = 0;
  for (let bin = first; bin !== 0; bin = heap.getUint32(bin + BIN_NEXT, true)) {
    const at = bin + BIN_SUM;
    const high = heap.getInt32(at + 4, true);
    const sign = high >> 31;
    if (heap.getInt32(at + 8, true) !== sign || heap.getInt32(at + 12, true) !== sign) return undefined;
    const scale = POWERS[decimals + heap.getInt32(bin + BIN_EXPONENT, true)] as number;
    const term = (high * 2 ** 32 + heap.getUint32(at, true)) * scale;
    sum += term;
    if (!Number.isSafeInteger(term) || !Number.isSafeInteger(sum)) return undefined;
  }
  const below = divisor * (POWERS[decimals] as number);
  return Number.isSafeInteger(below) ? sum / below : undefined;
}
