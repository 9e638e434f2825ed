let tables: Int32Array | undefined;

/** The CRC-32 of `bytes`, going on from that of the bytes before. Takes four bytes a step. */
export function crc32(bytes: Uint8Array, before: number): number {
  tables ??= makeTables();
  const table = tables;
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let crc = ~before;
  let at = 0;
  for (; at + 4 <= bytes.length; at += 4) {
    crc ^= words.getInt32(at, true);
    crc =
      (table[768 + (crc & 255)] as number) ^
      (table[512 + ((crc >>> 8) & 255)] as number) ^
      (table[256 + ((crc >>> 16) & 255)] as number) ^
      (table[crc >>> 24] as number);
  }
  for (; at < bytes.length; at++) crc = (table[(crc ^ (bytes[at] as number)) & 255] as number) ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** Entry `256 * n + byte` is the remainder of `byte` followed by n zero bytes. */
function makeTables(): Int32Array {
  return Int32Array.from({ length: 1024 }, (_, entry) => {
    let crc = entry & 255;
    for (let bits = 8 + 8 * (entry >> 8); bits > 0; bits--)
      crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
    return crc;
  });
}
