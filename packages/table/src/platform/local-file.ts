import { Buffer } from "node:buffer";
import { closeSync, fstatSync, openSync, readSync, type Stats, statSync } from "node:fs";
import { openInput, type Input as Reader } from "@procflow/iter/files";
import { TableError } from "../errors.js";
import type { SharedFile } from "../plan/plan.js";
import type { OpenInput } from "../sources/input.js";

const CHUNK_BYTES = 1 << 20;
const STDIN = 0;

/** The bytes of a file or of stdin. A chunk is valid until the next is asked for. A regular file can be read again. */
export class LocalFile implements OpenInput, AsyncIterable<Uint8Array> {
  readonly bytes = this;
  readonly repeatable: boolean;
  readonly slice: OpenInput["slice"];
  bytesRead = 0;
  /** When this pass began, as `process.uptime` gives it. */
  startedAt = process.uptime();
  latest: Uint8Array = new Uint8Array(0);
  hasShrunk = false;
  /** The system's error from a read that failed. */
  failure: unknown = undefined;
  private readonly length: number | undefined;
  private readonly isStdin: boolean;
  private reader: Reader;
  /** Set while a regular file is open by its name. */
  private descriptor: number | undefined = undefined;
  private firstStats: Stats | undefined = undefined;
  private isFresh = true;
  /** Threads are reading from the descriptor. */
  private isHeld = false;
  /** Where a redirected stdin stood at first, which need not be its start. */
  private offset: number | undefined = undefined;

  /** Without a path it is stdin. Throws the system's error if the file cannot be opened. */
  constructor(
    private readonly path: string | URL | undefined,
    readonly name: string | undefined,
  ) {
    this.isStdin = path === undefined || path === "/dev/stdin";
    this.reader = this.open();
    this.length = this.reader.size;
    this.repeatable = this.length !== undefined;
    // A file of the kernel's, as in /proc, has content though it claims to be empty.
    this.slice =
      this.descriptor !== undefined && this.length ? (from, to) => this.readRange(from, to) : undefined;
  }

  size(): number | undefined {
    return this.length;
  }

  readonly onChunk = (chunk: Uint8Array): void => {
    this.latest = chunk;
  };

  share(): SharedFile | undefined {
    const { descriptor, length: size } = this;
    if (descriptor === undefined || !size) return undefined;
    return { descriptor, size, progress: this, hold: () => this.hold(descriptor) };
  }

  /** One buffer is filled on another thread while the caller works on the other. */
  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
    if (!this.isFresh) await this.rewind();
    [this.isFresh, this.bytesRead] = [false, 0];
    const { reader } = this;
    const bufferSize = Math.min(CHUNK_BYTES, (this.length || CHUNK_BYTES) + 4096);
    let [filling, spare] = [Buffer.allocUnsafeSlow(bufferSize), Buffer.allocUnsafeSlow(bufferSize)];
    let reading = this.read(reader, filling);
    try {
      for (let count = await reading; count > 0; count = await reading) {
        [filling, spare] = [spare, filling];
        reading = this.read(reader, filling);
        // Its failure is thrown when its bytes are wanted, which they may never be.
        reading.catch(() => {});
        yield spare.subarray(0, count);
      }
    } finally {
      // The descriptor stays open until `close`, as threads may still be reading from it.
      await reader.close();
    }
  }

  async close(): Promise<void> {
    const { descriptor } = this;
    this.descriptor = undefined;
    this.isFresh = false;
    const isOurs = descriptor !== undefined && !this.isHeld;
    if (descriptor !== undefined) this.hasShrunk ||= fstatSync(descriptor).size < (this.length ?? 0);
    await this.reader.close();
    if (isOurs) closeSync(descriptor);
  }

  private hold(descriptor: number): () => void {
    this.isHeld = true;
    return () => {
      this.isHeld = false;
      if (this.descriptor !== descriptor) closeSync(descriptor);
    };
  }

  private open(): Reader {
    const { path = STDIN } = this;
    if (path === STDIN || this.isStdin || !statSync(path, { throwIfNoEntry: false })?.isFile())
      return openInput(path);
    const descriptor = openSync(path, "r");
    const stats = fstatSync(descriptor);
    this.firstStats ??= stats;
    if (stats.ino !== this.firstStats.ino || stats.dev !== this.firstStats.dev) {
      closeSync(descriptor);
      const problem = "Another file took its place while it was being read. Run the job again.";
      throw new TableError("file-changed", problem, { file: this.name });
    }
    this.descriptor = descriptor;
    return openInput(descriptor);
  }

  private async read(reader: Reader, buffer: Uint8Array): Promise<number> {
    const count = await reader.read(buffer).catch((error) => this.fail(error));
    this.bytesRead += count;
    return count;
  }

  private async readRange(from: number, to: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(Math.max(0, Math.min(to, this.length ?? 0) - from));
    let done = 0;
    try {
      if (this.descriptor === undefined) this.reader = this.open();
      for (let count = 1; count > 0 && done < bytes.length; done += count)
        count = readSync(this.descriptor as number, bytes, done, bytes.length - done, from + done);
    } catch (error) {
      this.fail(error);
    }
    this.bytesRead = Math.min(this.bytesRead + done, this.length ?? 0);
    return bytes.subarray(0, done);
  }

  private async rewind(): Promise<void> {
    await this.close();
    try {
      if (this.isStdin) {
        this.offset ??= Math.max(0, (this.length ?? 0) - this.bytesRead - countUnread());
        this.reader = stdinFrom(this.offset);
      } else this.reader = this.open();
    } catch (error) {
      this.fail(error);
    }
    [this.bytesRead, this.startedAt] = [0, process.uptime()];
  }

  private fail(error: unknown): never {
    this.failure = error;
    throw error;
  }
}

/** Node cannot ask a descriptor for its position, but it shows in how much is left. */
function countUnread(): number {
  const buffer = Buffer.allocUnsafeSlow(CHUNK_BYTES);
  let total = 0;
  for (let count = 1; count > 0; total += count) count = readSync(STDIN, buffer);
  return total;
}

function stdinFrom(start: number): Reader {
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
