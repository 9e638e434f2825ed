/** A piece of text, as UTF-8 bytes or as a string. It may be cut anywhere. */
export type Chunk = Uint8Array | string;

export const NO_BYTES: Uint8Array = new Uint8Array(0);

/** Also true for a Uint8Array from another realm, such as a test runner's sandbox. */
export function isBytes(value: unknown): value is Uint8Array {
  return (
    value instanceof Uint8Array ||
    (ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === "Uint8Array")
  );
}

/** Copies the parts into one new array. */
export function joinBytes(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    joined.set(part, offset);
    offset += part.length;
  }
  return joined;
}
