import { readSync } from "node:fs";
import { type Input, openInput } from "@procflow/iter/files";
import type { Format } from "@procflow/transforms";
import { type Chunks, peek } from "./chunks.js";
import { isTerminal, STDIN } from "./descriptors.js";

const CHUNK_BYTES = 1 << 20;
const GZIP = [0x1f, 0x8b, 0x08];

/** The input of a run: a file, or stdin. */
export class Source {
  /** The length of a regular file, which alone can be read twice. */
  readonly size: number | undefined;
  /** How many bytes have been read, over all passes and before any decompression. */
  bytesRead = 0;
  /** How often the input is going to be read. */
  passes = 1;
  /** The newest chunk, in or near which a fault lies. */
  latest: Uint8Array = new Uint8Array(0);
  private input: Input;

  constructor(
    readonly path: string | undefined,
    private readonly format: Format,
  ) {
    this.input = openInput(path ?? STDIN);
    this.size = this.input.size;
  }

  async isTerminal(): Promise<boolean> {
    return this.path === undefined && isTerminal(STDIN);
  }

  /** The content, decompressed if it is gzip. */
  async *chunks(): Chunks {
    const mayBeGzip = (head: Buffer) => GZIP.every((byte, at) => (head[at] ?? byte) === byte);
    const { head, chunks } = await peek(this.readAhead(), (head) => head.length >= 8 || !mayBeGzip(head));
    const isGzip = head.length >= 2 && mayBeGzip(head) && !(this.format === "lazyrow" && opensLazyRow(head));
    for await (const chunk of isGzip ? (await import("./gzip.js")).gunzip(chunks) : chunks) {
      this.latest = chunk;
      yield chunk;
    }
  }

  /** Starts a regular file again, once it has been read to its end. */
  async rewind(): Promise<void> {
    await this.input.close();
    const isStdin = this.path === undefined || this.path === "/dev/stdin";
    // A redirected stdin need not have been at its start.
    this.input = isStdin ? stdinFrom(Math.max(0, (this.size ?? 0) - this.bytesRead)) : openInput(this.path);
  }

  close(): Promise<void> {
    return this.input.close();
  }

  /** One buffer is filled on another thread while the caller works on the other. */
  private async *readAhead(): Chunks {
    let [filling, spare] = [Buffer.allocUnsafeSlow(CHUNK_BYTES), Buffer.allocUnsafeSlow(CHUNK_BYTES)];
    let reading = this.input.read(filling);
    for (let count = await reading; count > 0; count = await reading) {
      this.bytesRead += count;
      [filling, spare] = [spare, filling];
      reading = this.input.read(filling);
      // Its failure is thrown when its bytes are wanted, which they may never be.
      reading.catch(() => {});
      yield spare.subarray(0, count);
    }
  }
}

/** The length of a long first row can spell gzip's signature. A field count follows it, where gzip has a time. */
function opensLazyRow(head: Buffer): boolean {
  return head.length >= 8 && head.readUInt32LE(4) > 0 && head.readUInt32LE(4) < head.readUInt32LE(0) / 4;
}

function stdinFrom(start: number): Input {
  let position = start;
  return {
    size: undefined,
    async read(buffer) {
      // Signals and the progress line need turns of the event loop.
      await new Promise(setImmediate);
      const count = readSync(STDIN, buffer, 0, buffer.length, position);
      position += count;
      return count;
    },
    close: async () => {},
  };
}
