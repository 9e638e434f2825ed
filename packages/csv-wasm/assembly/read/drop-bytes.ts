// For each 8-bit mask, the positions of its clear bits: the swizzle that drops the masked bytes.
const KEPT_POSITIONS = memory.data(256 * 8, 8);

for (let mask = 0; mask < 256; mask++) {
  let slot = KEPT_POSITIONS + <usize>mask * 8;
  for (let position = 0; position < 8; position++) {
    if (((mask >> position) & 1) === 0) store<u8>(slot++, position);
  }
}

/** Stores 16 bytes less those in the low 16 bits of `dropped`, with no branch. Returns the end. */
export function storeWithout(out: usize, bytes: v128, dropped: u32): usize {
  const low = dropped & 0xff;
  const high = (dropped >> 8) & 0xff;
  const highHalf = i8x16.shuffle(bytes, bytes, 8, 9, 10, 11, 12, 13, 14, 15, 8, 9, 10, 11, 12, 13, 14, 15);
  v128.store(out, i8x16.swizzle(bytes, v128.load64_zero(<usize>low * 8, KEPT_POSITIONS)));
  const middle = out + 8 - popcnt(low);
  v128.store(middle, i8x16.swizzle(highHalf, v128.load64_zero(<usize>high * 8, KEPT_POSITIONS)));
  return middle + 8 - popcnt(high);
}
