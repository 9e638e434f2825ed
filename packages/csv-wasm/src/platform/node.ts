import { Buffer } from "node:buffer";

export function decodeBase64(text: string): Uint8Array<ArrayBuffer> {
  return Buffer.from(text, "base64");
}

/** One character for each byte, and ASCII as itself. */
export function decodeSingleBytes(bytes: Uint8Array, start: number, end: number): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset + start, end - start).toString("latin1");
}

export function decodeUtf16(bytes: Uint8Array, start: number, end: number): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset + start, end - start).toString("utf16le");
}

/** Writes the code units as they are, lone surrogates included. `at` must be even. */
export function encodeUtf16(text: string, bytes: Uint8Array, at: number): void {
  Buffer.from(bytes.buffer, bytes.byteOffset + at, text.length * 2).write(text, "utf16le");
}

/** Memory that the caller fills completely. */
export function allocate(size: number): ArrayBuffer {
  return Buffer.allocUnsafeSlow(size).buffer;
}
