const EMPTY = new Uint8Array(0);

/** Copies of chunks, joined, as their source may reuse them. */
export class HeldBytes {
  length = 0;
  private buffer = EMPTY;

  get bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  /** Returns all that is held. */
  add(chunk: Uint8Array): Uint8Array {
    const size = this.length + chunk.length;
    if (size > this.buffer.length) {
      const grown = new Uint8Array(Math.max(size, this.length * 2));
      if (this.length > 0) grown.set(this.bytes);
      this.buffer = grown;
    }
    this.buffer.set(chunk, this.length);
    this.length = size;
    return this.bytes;
  }

  /** Drops all but the last `count` bytes, and keeps the room. */
  keepLast(count: number): void {
    const start = Math.max(0, this.length - count);
    this.buffer.copyWithin(0, start, this.length);
    this.length -= start;
  }

  clear(): void {
    this.buffer = EMPTY;
    this.length = 0;
  }
}
