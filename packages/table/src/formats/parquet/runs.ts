import { expect } from "./faults.js";

/**
 * Fills `output` from Parquet's mix of repeated and bit-packed runs, in which levels and dictionary indexes are
 * stored. It adds `offset` to each value, and returns the highest. Most of a file's values pass through here,
 * and hyparquet's own decoder takes several times as long.
 */
export function readRuns(bytes: Uint8Array, width: number, output: Int32Array, offset = 0): number {
  expect(width <= 31, "a bit width below 32");
  if (width === 0) {
    output.fill(offset);
    return offset;
  }
  let highest = 0;
  for (let at = 0, done = 0; done < output.length; ) {
    let header = 0;
    for (let shift = 0, more = true; more; shift += 7) {
      expect(at < bytes.length && shift < 35, "more runs");
      header |= ((bytes[at] as number) & 0x7f) << shift;
      more = (bytes[at++] as number) >= 0x80;
    }
    const isPacked = (header & 1) === 1;
    const count = Math.min(output.length - done, (header >>> 1) * (isPacked ? 8 : 1));
    const size = Math.ceil(((isPacked ? count : 1) * width) / 8);
    expect(at + size <= bytes.length, "a whole run");
    if (isPacked) highest = Math.max(highest, unpack(bytes, at, width, output, done, done + count, offset));
    else {
      let value = 0;
      for (let byte = 0; byte < size; byte++) value += (bytes[at + byte] as number) * 256 ** byte;
      highest = Math.max(highest, value);
      output.fill(value + offset, done, done + count);
    }
    at += size;
    done += count;
  }
  return highest + offset;
}

function unpack(
  bytes: Uint8Array,
  start: number,
  width: number,
  output: Int32Array,
  from: number,
  to: number,
  offset: number,
): number {
  const mask = ~(-1 << width);
  let at = start;
  let highest = 0;
  let held = 0;
  let heldBits = 0;
  for (let index = from; index < to; index++) {
    let value = held;
    let last = held;
    let lastBits = heldBits;
    for (; heldBits < width; heldBits += 8) {
      last = bytes[at++] as number;
      lastBits = 8;
      value |= last << heldBits;
    }
    heldBits -= width;
    // The spare bits come from the last byte, as a wide value may have pushed them out of the word.
    held = last >>> (lastBits - heldBits);
    value &= mask;
    if (value > highest) highest = value;
    output[index] = value + offset;
  }
  return highest;
}
