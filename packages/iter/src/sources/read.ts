import { files, platform } from "#platform";
import { badArgument, isPath } from "../engine/arguments/checks.js";
import { createSource } from "../engine/protocol/create-source.js";
import { CLOSED_SINK, type Flow, type Sink } from "../engine/protocol/protocol.js";
import { Enumerable } from "../enumerable.js";
import type { Input } from "../files/input.js";

const CHUNK_BYTES = 256 * 1024;
/** Reused buffers are worth making large only for a file that fills them many times. */
const LENT_BYTES = { least: 128 * 1024, most: 1024 * 1024, fills: 64 };
const SMALLEST_BUFFER = 4096;

/**
 * The bytes of a file, FIFO or device, opened anew for each pass. A file that cannot be read fails the
 * pass with the system's error, which names the path. `path` may be a `file:` URL.
 */
export function read(path: string | URL): Enumerable<Uint8Array> {
  if (!isPath(path)) throw badArgument("read: the file", "a path or a file: URL", path);
  return new Enumerable(createSource<Uint8Array>((sink) => new ReadFlow(path, sink)));
}

class ReadFlow implements Flow {
  private input: Input | undefined = undefined;
  private ahead: Promise<Uint8Array> | undefined = undefined;
  private spare: Uint8Array | undefined = undefined;
  /** The buffer of the newest chunk, where the sink only borrows it. */
  private lent: Uint8Array | undefined = undefined;
  private position = 0;
  private closed = false;

  constructor(
    private readonly path: string | URL,
    private sink: Sink<Uint8Array>,
  ) {}

  resume(): void {
    if (!this.closed) this.pump().catch((error) => this.sink.fail(error));
  }

  close(): Promise<void> | undefined {
    this.closed = true;
    this.sink = CLOSED_SINK;
    return this.input?.close();
  }

  private async pump(): Promise<void> {
    this.input ??= files.openInput(this.path);
    for (;;) {
      const chunk = await (this.ahead ?? this.readChunk(this.input));
      if (chunk.length === 0) return this.sink.end();
      // Only files are read ahead: bytes taken from a pipe would be lost to its next reader.
      if (this.input.size !== undefined) {
        this.ahead = this.readChunk(this.input);
        // A failure is reported when the chunk's turn comes.
        this.ahead.catch(() => {});
      }
      if (!this.sink.push(chunk)) return;
    }
  }

  private async readChunk(input: Input): Promise<Uint8Array> {
    const buffer = this.spare ?? platform.allocate(this.bufferSize(input));
    const count = await input.read(buffer);
    this.position += count;
    if (this.sink.borrows) {
      // The next read starts when the sink has asked for this chunk, and so is done with the one before.
      [this.spare, this.lent] = [this.lent, buffer];
      return buffer.subarray(0, count);
    }
    // A short chunk is copied, so that it neither pins a large buffer nor exposes its unset bytes.
    this.spare = count < buffer.length ? buffer : undefined;
    return this.spare ? buffer.slice(0, count) : buffer;
  }

  private bufferSize({ size }: Input): number {
    if (!size || this.position > size) return CHUNK_BYTES;
    const { least, most, fills } = LENT_BYTES;
    const usual = this.sink.borrows ? Math.min(most, least * Math.ceil(size / fills / least)) : CHUNK_BYTES;
    return Math.min(usual, Math.max(size - this.position, SMALLEST_BUFFER));
  }
}
