const singleBytes = new TextDecoder("latin1");
const utf16 = new TextDecoder("utf-16le", { ignoreBOM: true });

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
