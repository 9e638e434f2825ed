import { Buffer } from "node:buffer";

export function decodeBase64(text: string): Uint8Array<ArrayBuffer> {
  return Buffer.from(text, "base64");
}

/** One character for each byte, and ASCII as itself. */
export function decodeSingleBytes(bytes: Uint8Array, start: number, end: number): string {
  return asBuffer(bytes).toString("latin1", start, end);
}

export function decodeUtf16(bytes: Uint8Array, start: number, end: number): string {
  return asBuffer(bytes).toString("utf16le", start, end);
}

/** Writes the code units as they are, lone surrogates included. `at` must be even. */
export function encodeUtf16(text: string, bytes: Uint8Array, at: number): void {
  asBuffer(bytes).write(text, at, text.length * 2, "utf16le");
}

/** Writes a text and returns true if it is ASCII. It needs room for four bytes more than its length. */
export function encodeAscii(text: string, bytes: Uint8Array, at: number): boolean {
  // A text that is not ASCII is longer as UTF-8, and the spare room holds any one character more.
  return asBuffer(bytes).write(text, at, text.length + 4, "utf8") === text.length;
}

const LARGE_BLOCK = 16 * 2 ** 20;
let untilLargeBlock = 2 ** 20;

/** Memory that the caller fills completely. */
export function allocate(size: number): ArrayBuffer {
  // A stream's buffers are freed in bursts. glibc hands each burst back to the system, and the next buffers
  // pay a page fault for every 4 KiB, until it has once seen a larger block freed. This one is never touched.
  if (untilLargeBlock > 0) {
    untilLargeBlock -= size;
    if (untilLargeBlock <= 0) Buffer.allocUnsafeSlow(LARGE_BLOCK);
  }
  return Buffer.allocUnsafeSlow(size).buffer;
}

/** A machine's memory is decoded a little at a time, and making a view each time would cost as much. */
const buffers = new WeakMap<Uint8Array, Buffer>();

function asBuffer(bytes: Uint8Array): Buffer {
  let buffer = buffers.get(bytes);
  if (!buffer) {
    buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    buffers.set(bytes, buffer);
  }
  return buffer;
}
