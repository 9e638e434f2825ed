// Two tables of eight bytes for each 8-bit mask. Without them WebAssembly has no cheap way from a bit
// mask back to a vector.
/** The positions of the set bits: the swizzle that keeps those bytes. Then the same, plus 8. */
const POSITIONS = memory.data(256 * 16, 16);
/** 0xFF for each set bit. */
const SPREAD = memory.data(256 * 8, 8);
const HIGH_POSITIONS = POSITIONS + 256 * 8;

for (let mask: usize = 0; mask < 256; mask++) {
  let slot = mask * 8;
  for (let position: usize = 0; position < 8; position++) {
    if (((mask >> position) & 1) === 0) continue;
    store<u8>(SPREAD + mask * 8 + position, 0xff);
    store<u8>(POSITIONS + slot, position);
    store<u8>(HIGH_POSITIONS + slot++, position + 8);
  }
}

/** The low 16 bits as a vector: 0xFF for each set bit. */
export function spread(bits: u32): v128 {
  return v128.load_lane<u64>(highSlot(bits), v128.load64_zero(lowSlot(bits), SPREAD), 1, SPREAD);
}

/** Stores those of 16 bytes that are set in the low 16 bits of `kept`, with no branch. Returns the end. */
export function storeKept(out: usize, bytes: v128, kept: u32): usize {
  const low = lowSlot(kept);
  const high = highSlot(kept);
  const packed = i8x16.swizzle(
    bytes,
    v128.load_lane<u64>(high, v128.load64_zero(low, POSITIONS), 1, HIGH_POSITIONS),
  );
  v128.store(out, packed);
  const middle = out + popcnt(low);
  v128.store_lane<u64>(middle, packed, 1);
  return middle + popcnt(high);
}

function lowSlot(bits: u32): usize {
  return (bits & 0xff) << 3;
}

function highSlot(bits: u32): usize {
  return (bits >> 5) & 0x7f8;
}
