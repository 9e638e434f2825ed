import { FIELD_END, FIRST_TAG, NO_FIELDS } from "./contract";

export const TAB: u32 = 0x09;
export const LF: u32 = 0x0a;
export const CR: u32 = 0x0d;
export const SPACE: u32 = 0x20;
export const BACKSLASH: u32 = 0x5c;

export function byteAt(at: usize): u32 {
  return load<u8>(at);
}

export function splat(byte: u32): v128 {
  return i8x16.splat(<i8>byte);
}

/** Joins four comparisons into one bit for each of 64 bytes. Bit 0 is the first byte. */
export function toBits(a: v128, b: v128, c: v128, d: v128): u64 {
  const low = <u32>(i8x16.bitmask(a) | (i8x16.bitmask(b) << 16));
  const high = <u32>(i8x16.bitmask(c) | (i8x16.bitmask(d) << 16));
  return <u64>low | ((<u64>high) << 32);
}

export function bitsEqual(a: v128, b: v128, c: v128, d: v128, wanted: v128): u64 {
  return toBits(i8x16.eq(a, wanted), i8x16.eq(b, wanted), i8x16.eq(c, wanted), i8x16.eq(d, wanted));
}

/** The bits below the lowest set bit, or all 64 where none is set. */
export function bitsBelowFirst(bits: u64): u64 {
  return ~bits & (bits - 1);
}

/** The bits for those of 64 bytes at `at` that lie before `end`. */
export function bitsBefore(at: usize, end: usize): u64 {
  return end - at >= 64 ? ~(<u64>0) : ((<u64>1) << (<u64>(end - at))) - 1;
}

export function equalsAny(bytes: v128, a: v128, b: v128, c: v128, d: v128): v128 {
  return v128.or(
    v128.or(i8x16.eq(bytes, a), i8x16.eq(bytes, b)),
    v128.or(i8x16.eq(bytes, c), i8x16.eq(bytes, d)),
  );
}

/** Marks the bytes of cells that end a field or a row. */
export function cellEnds(bytes: v128): v128 {
  return i8x16.ge_u(bytes, splat(FIELD_END));
}

export function isTag(byte: u32): bool {
  return byte - FIRST_TAG < <u32>(NO_FIELDS - FIRST_TAG);
}

/** Marks the bytes of cells that are tags. */
export function tagsIn(bytes: v128): v128 {
  return i8x16.lt_u(i8x16.sub(bytes, splat(FIRST_TAG)), splat(NO_FIELDS - FIRST_TAG));
}

/** The index of the first marked byte, or 16. */
export function firstMarked(marks: v128): usize {
  return <usize>ctz(i8x16.bitmask(marks) | 0x10000);
}

/** Copies in whole vectors, and so past the end: `memory.copy` costs more than a short field does. */
export function copyShort(to: usize, from: usize, length: usize): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
  for (let done: usize = 32; done < length; done += 16) v128.store(to + done, v128.load(from + done));
}
