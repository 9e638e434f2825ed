const UTF8 = new TextDecoder();

/**
 * The encoding that the first bytes show, else the `known` one, else UTF-8. Undefined while
 * more bytes could change the answer, which cannot be once the input has `ended`.
 */
export function detectEncoding(
  bytes: Uint8Array,
  known: string | undefined,
  ended: boolean,
): string | undefined {
  const [a, b, c, d] = [bytes[0], bytes[1], bytes[2], bytes[3]];
  const needed = a === 0 || b === 0 ? 4 : a === 0xef ? 3 : 2;
  if (bytes.length < needed && !ended) return undefined;
  if (a === 0xff && b === 0xfe) return "utf-16le";
  if (a === 0xfe && b === 0xff) return "utf-16be";
  if (known !== undefined) return known;
  // Without a BOM, UTF-16 shows by the zero half of each Latin character.
  if (a && b === 0 && c && d === 0) return "utf-16le";
  if (a === 0 && b && c === 0 && d) return "utf-16be";
  return "utf-8";
}

/** Decodes a sample without failing. The BOM is dropped. Throws a RangeError for an unknown encoding. */
export function decodeSample(bytes: Uint8Array, encoding: string): string {
  if (encoding === "utf-8") return UTF8.decode(bytes);
  // Node 20 decodes windows-1252 as Latin-1 unless it streams.
  return new TextDecoder(encoding).decode(bytes, { stream: true });
}

/** Whether the bytes are UTF-8, or would be but for a cut in their last character. */
export function isUtf8(bytes: Uint8Array): boolean {
  if (bytes.every((byte) => byte < 0x80)) return true;
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes, { stream: true });
    return true;
  } catch {
    // The decoder's only complaint is invalid bytes.
    return false;
  }
}
