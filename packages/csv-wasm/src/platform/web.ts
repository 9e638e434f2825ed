const singleBytes = new TextDecoder("latin1");
const utf16 = new TextDecoder("utf-16le", { ignoreBOM: true });
const utf8 = new TextEncoder();

export function decodeBase64(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

/** One character for each byte, and ASCII as itself. */
export function decodeSingleBytes(bytes: Uint8Array, start: number, end: number): string {
  return singleBytes.decode(bytes.subarray(start, end));
}

export function decodeUtf16(bytes: Uint8Array, start: number, end: number): string {
  return utf16.decode(bytes.subarray(start, end));
}

/** Writes the code units as they are, lone surrogates included. `at` must be even. */
export function encodeUtf16(text: string, bytes: Uint8Array, at: number): void {
  const units = new Uint16Array(bytes.buffer, bytes.byteOffset + at, text.length);
  for (let index = 0; index < units.length; index++) units[index] = text.charCodeAt(index);
}

/** Writes a text and returns true if it is ASCII. */
export function encodeAscii(text: string, bytes: Uint8Array, at: number): boolean {
  return utf8.encodeInto(text, bytes.subarray(at, at + text.length)).read === text.length;
}

/** Memory that the caller fills completely. */
export function allocate(size: number): ArrayBuffer {
  return new ArrayBuffer(size);
}
