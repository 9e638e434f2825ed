// Without tables, WebAssembly has no cheap way from a bit mask back to a vector.
/** For each 8-bit mask, the positions of its set bits: the swizzle that keeps those bytes. Then the same, plus 8. */
const POSITIONS = memory.data(256 * 16, 16);
/** For each of 64 bytes, the byte of a mask that holds its bit. Then for each of 16, that bit. */
const OWN_BYTE = memory.data(64 + 16, 16);
const OWN_BIT = OWN_BYTE + 64;
const HIGH_POSITIONS = POSITIONS + 256 * 8;

for (let mask: usize = 0; mask < 256; mask++) {
  let slot = mask * 8;
  for (let position: usize = 0; position < 8; position++) {
    if (((mask >> position) & 1) === 0) continue;
    store<u8>(POSITIONS + slot, position);
    store<u8>(HIGH_POSITIONS + slot++, position + 8);
  }
}
for (let byte: usize = 0; byte < 64; byte++) {
  store<u8>(OWN_BYTE + byte, byte >> 3);
  store<u8>(OWN_BIT + (byte & 15), (<u8>1) << (<u8>(byte & 7)));
}

/** One quarter of the 64 bits at the start of `mask`, as a vector: 0xFF for each set bit. */
export function spread(mask: v128, quarter: usize): v128 {
  const bit = v128.load(OWN_BIT);
  return i8x16.eq(v128.and(i8x16.swizzle(mask, v128.load(OWN_BYTE + quarter * 16)), bit), bit);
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
