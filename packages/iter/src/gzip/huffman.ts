import { damaged } from "./errors.js";

/**
 * A lookup table for the code with these lengths (RFC 1951, 3.2.2). The next bits of the input, masked by
 * the table's length, find `symbol << 4 | bits used`, or 0 where they start no code.
 */
export function huffmanTable(lengths: Uint8Array): Uint16Array {
  const counts = new Uint16Array(16);
  let longest = 1;
  for (const length of lengths) {
    if (length > 0) counts[length] = (counts[length] as number) + 1;
    longest = Math.max(longest, length);
  }
  const nextCode = new Uint32Array(16);
  for (let length = 1, code = 0; length <= longest; length++) {
    code = (code + (counts[length - 1] as number)) << 1;
    if (code + (counts[length] as number) > 1 << length) throw damaged("invalid code lengths set");
    nextCode[length] = code;
  }
  const table = new Uint16Array(1 << longest);
  lengths.forEach((length, symbol) => {
    if (length === 0) return;
    const code = nextCode[length] as number;
    nextCode[length] = code + 1;
    for (let at = reverse(code, length); at < table.length; at += 1 << length)
      table[at] = (symbol << 4) | length;
  });
  return table;
}

/** Codes are packed from their highest bit, and everything else from its lowest. */
function reverse(code: number, length: number): number {
  let reversed = 0;
  for (let bit = 0; bit < length; bit++) reversed = (reversed << 1) | ((code >> bit) & 1);
  return reversed;
}
