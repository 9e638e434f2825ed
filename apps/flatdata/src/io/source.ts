import { readSync } from "node:fs";
import { type Input, openInput } from "@procflow/iter/files";
import type { Format } from "@procflow/transforms";
import type { TableSource } from "@procflow/transforms/table";
import { ReadFailure } from "../report/errors.js";
import { isTerminal, STDIN } from "./descriptors.js";

const CHUNK_BYTES = 1 << 20;

/** The bytes of a file or of stdin. A chunk is valid until the next is asked for. A regular file can be read again. */
export class Source implements AsyncIterable<Uint8Array> {
  /** The length of a regular file. */
  readonly size: number | undefined;
  /** How many bytes this pass has read, before any decompression. */
  bytesRead = 0;
  /** When this pass began, as `process.uptime` gives it. */
  startedAt = process.uptime();
  /** Known once it has been opened as a table. */
  format: Format | undefined = undefined;
  /** The newest chunk of the text, in or near which a fault lies. */
  latest: Uint8Array = new Uint8Array(0);
  /** Whether it is a terminal, once `isTerminal` has looked. */
  isTyped = false;
  private input: Input;
  private isFresh = true;
  /** Where a redirected stdin stood at first, which need not be its start. */
  private offset: number | undefined = undefined;

  /** Throws a `ReadFailure`, as reading does. */
  constructor(readonly path: string | undefined) {
    this.input = this.open();
    this.size = this.input.size;
  }

  async isTerminal(): Promise<boolean> {
    this.isTyped = this.path === undefined && (await isTerminal(STDIN));
    return this.isTyped;
  }

  /** One buffer is filled on another thread while the caller works on the other. */
  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
    if (!this.isFresh) await this.rewind();
    this.isFresh = false;
    const { input } = this;
    const bufferSize = Math.min(CHUNK_BYTES, (this.size || CHUNK_BYTES) + 4096);
    let [filling, spare] = [Buffer.allocUnsafeSlow(bufferSize), Buffer.allocUnsafeSlow(bufferSize)];
    let reading = this.read(input, filling);
    try {
      for (let count = await reading; count > 0; count = await reading) {
        [filling, spare] = [spare, filling];
        reading = this.read(input, filling);
        // Its failure is thrown when its bytes are wanted, which they may never be.
        reading.catch(() => {});
        yield spare.subarray(0, count);
      }
    } finally {
      await input.close();
    }
  }

  /** As `openTable` takes it. */
  asTableSource(): TableSource {
    const onChunk = (chunk: Uint8Array) => {
      this.latest = chunk;
    };
    return { name: this.path, bytes: this, repeatable: this.size !== undefined, onChunk };
  }

  /** Lets go of the buffer that `latest` lies in. */
  forgetLatest(): void {
    this.latest = new Uint8Array(0);
  }

  close(): Promise<void> {
    return this.input.close();
  }

  private open(): Input {
    try {
      return openInput(this.path ?? STDIN);
    } catch (error) {
      throw new ReadFailure(this.path, error);
    }
  }

  private async read(input: Input, buffer: Uint8Array): Promise<number> {
    const count = await input
      .read(buffer)
      .catch((error) => Promise.reject(new ReadFailure(this.path, error)));
    this.bytesRead += count;
    return count;
  }

  private async rewind(): Promise<void> {
    await this.input.close();
    if (this.path === undefined || this.path === "/dev/stdin") {
      this.offset ??= Math.max(0, (this.size ?? 0) - this.bytesRead - countUnread());
      this.input = stdinFrom(this.offset);
    } else this.input = this.open();
    [this.bytesRead, this.startedAt] = [0, process.uptime()];
  }
}

/** Node cannot ask a descriptor for its position, but it shows in how much is left. */
function countUnread(): number {
  const buffer = Buffer.allocUnsafeSlow(CHUNK_BYTES);
  let total = 0;
  for (let count = 1; count > 0; total += count) count = readSync(STDIN, buffer);
  return total;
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
