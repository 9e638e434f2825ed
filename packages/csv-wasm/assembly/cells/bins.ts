import { BIN_BYTES, BIN_EXPONENT, BIN_NEXT, BIN_SQUARES, BIN_SUM } from "./contract";
import { allocate, heap } from "./heap";

/** The bin for an exponent, in the list whose first offset is stored at `holder`. It is made if there is none. */
export function binFor(holder: usize, exponent: i32): usize {
  const first = load<u32>(holder);
  for (let offset = first; offset !== 0; offset = load<u32>(heap + offset, BIN_NEXT))
    if (load<i32>(heap + offset, BIN_EXPONENT) === exponent) return heap + offset;
  const offset = allocate(BIN_BYTES);
  const bin = heap + offset;
  memory.fill(bin, 0, BIN_BYTES);
  store<u32>(bin, first, BIN_NEXT);
  store<i32>(bin, exponent, BIN_EXPONENT);
  store<u32>(holder, offset);
  return bin;
}

export function addDigits(bin: usize, digits: u64, isNegative: bool): void {
  const sign = <u64>0 - <u64>isNegative;
  addToSum(bin, (digits ^ sign) - sign, sign);
  // (high × 2³² + low)² = high² × 2⁶⁴ + high × low × 2³³ + low²
  const low = digits & 0xffffffff;
  const high = digits >> 32;
  const cross = high * low;
  const bottom = low * low + (cross << 33);
  addToSquares(bin, bottom, high * high + (cross >> 31) + <u64>(bottom < low * low));
}

export function addBin(bin: usize, other: usize): void {
  addToSum(bin, load<u64>(other, BIN_SUM), load<u64>(other, BIN_SUM + 8));
  addToSquares(bin, load<u64>(other, BIN_SQUARES), load<u64>(other, BIN_SQUARES + 8));
  addWord(bin + BIN_SQUARES + 16, load<u64>(other, BIN_SQUARES + 16));
}

function addToSum(bin: usize, low: u64, high: u64): void {
  addWord(bin + BIN_SUM + 8, high + addWord(bin + BIN_SUM, low));
}

function addToSquares(bin: usize, low: u64, middle: u64): void {
  const carry = addWord(bin + BIN_SQUARES, low);
  if ((carry | middle) === 0) return;
  addWord(
    bin + BIN_SQUARES + 16,
    addWord(bin + BIN_SQUARES + 8, middle) + addWord(bin + BIN_SQUARES + 8, carry),
  );
}

/** Returns the carry. */
function addWord(at: usize, value: u64): u64 {
  const sum = load<u64>(at) + value;
  store<u64>(at, sum);
  return <u64>(sum < value);
}
