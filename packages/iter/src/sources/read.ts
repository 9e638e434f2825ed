import { platform } from "#platform";
import { badArgument, isPath } from "../engine/arguments.js";
import { createSource } from "../engine/create-source.js";
import { CLOSED_SINK, type Flow, type Sink } from "../engine/protocol.js";
import { Enumerable } from "../enumerable.js";
import type { Input } from "../files/input.js";

const CHUNK_BYTES = 256 * 1024;
const SMALLEST_BUFFER = 4096;

/**
 * The bytes of a file, FIFO or device, opened anew for each pass. A file that cannot be read fails the
 * pass with the system's error, which names the path.
 */
export function read(path: string | URL): Enumerable<Uint8Array> {
  if (!isPath(path)) throw badArgument("read: the file", "a path or a file: URL", path);
  return new Enumerable(createSource<Uint8Array>((sink) => new ReadFlow(path, sink)));
}

class ReadFlow implements Flow {
  private input: Input | undefined = undefined;
  private ahead: Promise<Uint8Array> | undefined = undefined;
  private spare: Uint8Array | undefined = undefined;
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
    this.input ??= platform.openInput(this.path);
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
    // A short chunk is copied, so that it neither pins a large buffer nor exposes its unset bytes.
    this.spare = count < buffer.length ? buffer : undefined;
    return this.spare ? buffer.slice(0, count) : buffer;
  }

  private bufferSize({ size }: Input): number {
    const left = size ? size - this.position : -1;
    return left < 0 ? CHUNK_BYTES : Math.min(CHUNK_BYTES, Math.max(left, SMALLEST_BUFFER));
  }
}
