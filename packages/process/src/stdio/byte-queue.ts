import { Queue } from "@procflow/iter/engine";

/** How much of an output is kept for an error. */
export const TAIL = 8 * 2 ** 10;
const SMALL = 4096;
const MAX_LOOSE = 256;

/** Chunks in order. Small ones are joined, as each costs far more memory than a line of text does. */
export class ByteQueue {
  /** How many bytes are held. */
  length = 0;
  private readonly blocks = new Queue<Uint8Array>();
  private loose: Uint8Array[] = [];

  push(chunk: Uint8Array): void {
    this.length += chunk.length;
    if (chunk.length >= SMALL) {
      this.seal();
      this.blocks.push(chunk);
    } else if (this.loose.push(chunk) === MAX_LOOSE) this.seal();
  }

  /** Removes the oldest chunk. The queue must not be empty. */
  shift(): Uint8Array {
    if (this.blocks.size === 0) this.seal();
    const chunk = this.blocks.shift();
    this.length -= chunk.length;
    return chunk;
  }

  /** Drops old chunks, and keeps at least the last `bytes`. */
  keepLast(bytes: number): void {
    while (this.length - (this.blocks.peek()?.length ?? Infinity) >= bytes) this.shift();
  }

  clear(): void {
    while (this.length > 0) this.shift();
  }

  /** All that is held, which stays held. */
  join(): Buffer {
    const chunks: Uint8Array[] = [];
    while (this.length > 0) chunks.push(this.shift());
    const whole = Buffer.concat(chunks);
    if (whole.length > 0) this.push(whole);
    return whole;
  }

  /** The last `TAIL` bytes as text. */
  tail(): string {
    const bytes = this.join();
    let start = Math.max(0, bytes.length - TAIL);
    // Not from the middle of a UTF-8 sequence.
    while (start > 0 && ((bytes[start] ?? 0) & 0xc0) === 0x80) start++;
    return bytes.toString("utf8", start);
  }

  private seal(): void {
    const { loose } = this;
    if (loose.length === 0) return;
    this.blocks.push(loose.length === 1 ? (loose[0] as Uint8Array) : Buffer.concat(loose));
    this.loose = [];
  }
}
