import { platform } from "#platform";
import { badArgument } from "../engine/arguments/checks.js";
import { operator, Stage } from "../engine/stages/stage.js";
import { prefetch } from "../operators/prefetch.js";
import { type Duplex, StreamStage } from "../operators/through-stream.js";
import { isBytes } from "../text/bytes.js";
import { type LinesOrBytes, toBytes } from "../text/to-bytes.js";
import { MemberReader } from "./members.js";

/** Lets zlib work on another thread while the consumer works on this one. */
const PIECES_AHEAD = 3;

/** Compresses bytes, or strings as lines. */
export function gzip(items: AsyncIterable<LinesOrBytes>): AsyncIterable<Uint8Array> {
  return operator<Uint8Array, Uint8Array>(
    (source, sink) => new StreamStage(source, sink, platform.createGzip() as Duplex<Uint8Array, Uint8Array>),
  )(toBytes(items));
}

/**
 * Decompresses gzip, of any number of members. Input that is cut short, damaged or followed by anything but
 * zero bytes is an error, after the content before the fault. Its code is `Z_BUF_ERROR` or `Z_DATA_ERROR`.
 * The source may reuse its buffer.
 */
export function gunzip(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  const inflate = operator<Uint8Array, Uint8Array>((source, sink) => new GunzipStage(source, sink));
  return prefetch<Uint8Array>(PIECES_AHEAD)(inflate(chunks));
}

class GunzipStage extends Stage<Uint8Array, Uint8Array> {
  readonly borrows = true;
  private readonly reader = new MemberReader(platform.inflation);
  /** The content of the present chunk, while there may be more of it. */
  private pieces: AsyncIterator<Uint8Array> | undefined = undefined;

  push(chunk: Uint8Array): boolean {
    if (!isBytes(chunk)) return this.abort(badArgument("gunzip: each chunk", "a Uint8Array", chunk));
    this.pieces = this.reader.write(chunk);
    this.resume();
    return false;
  }

  override end(): void {
    try {
      this.reader.end();
      super.end();
    } catch (error) {
      this.abort(error);
    }
  }

  override fail(error: unknown, whole?: boolean): void {
    this.sink.fail(error, whole && this.reader.isWhole);
  }

  override resume(): void {
    if (!this.pieces) super.resume();
    else
      this.after(this.pieces.next(), (next) => {
        if (next.done) this.pieces = undefined;
        return next.done || this.sink.push(next.value);
      });
  }

  override close(): Promise<void> | undefined {
    this.reader.close();
    return super.close();
  }
}
