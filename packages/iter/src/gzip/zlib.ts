import zlib, { type Gzip } from "node:zlib";
import type { Output } from "../files/direct-output.js";
import { crc32 } from "./crc32.js";
import { damaged } from "./errors.js";
import type { Inflater, Inflation, Rest } from "./inflation.js";

/** Each chunk costs a trip to the thread pool, so zlib's own 16 KiB are too few. */
const OPTIONS = { chunkSize: 256 * 1024 };
/** Large enough that zlib has work for as long as the consumer does. */
const PIECE_BYTES = 1024 * 1024;
const MOST_AT_ONCE = 16 * 1024 * 1024;

export function createGzip(): Gzip {
  return zlib.createGzip(OPTIONS);
}

/** An output that compresses into another, and commits or discards it. */
export function gzipInto(output: Output): Output {
  const gzip = createGzip();
  let failWrite: ((error: unknown) => void) | undefined;
  const drained = (async () => {
    for await (const chunk of gzip) await output.write(chunk);
  })();
  drained.catch((error) => failWrite?.(error));
  return {
    write: (bytes) =>
      new Promise((resolve, reject) => {
        failWrite = reject;
        // The stream's own error would only say that it was destroyed.
        gzip.write(bytes, (error) => resolve(error ? drained : undefined));
      }),
    async commit() {
      gzip.end();
      await drained;
      await output.commit();
    },
    discard() {
      gzip.destroy();
      return output.discard();
    },
  };
}

export const zlibInflation: Inflation = {
  createInflater: () => new ZlibInflater(),
  // Node has its own from 20.15.
  crc32: (bytes, before) => (zlib.crc32 ?? crc32)(bytes, before),
  gunzipAtOnce: (members) =>
    new Promise((resolve) => {
      const options = {
        chunkSize: Math.max(64, 8 * members.length),
        info: true,
        maxOutputLength: MOST_AT_ONCE,
      };
      zlib.gunzip(members, options, (error, result) => {
        // Whatever is wrong will be found, with its place, when the members are read one by one.
        const info = error ? undefined : (result as unknown as { buffer: Uint8Array; engine: Gzip });
        resolve(info?.engine.bytesWritten === members.length ? info.buffer : undefined);
      });
    }),
};

class ZlibInflater implements Inflater {
  private readonly stream = zlib.createInflateRaw({ chunkSize: PIECE_BYTES });
  private failure: Error | undefined = undefined;
  private wake = () => {};

  constructor() {
    this.stream.on("readable", () => this.wake());
    this.stream.on("close", () => this.wake());
    this.stream.on("error", (error: NodeJS.ErrnoException) => {
      this.failure = error.code === "Z_DATA_ERROR" ? damaged(error.message) : error;
      this.wake();
    });
  }

  async *write(bytes: Uint8Array): AsyncGenerator<Uint8Array, Rest> {
    const { stream } = this;
    const before = stream.bytesWritten;
    let written = false;
    stream.write(bytes, (error) => {
      written = !error;
      this.wake();
    });
    for (;;) {
      const piece: Uint8Array | null = stream.read();
      if (piece) yield piece;
      else if (this.failure) throw this.failure;
      else if (written || stream.destroyed) break;
      else
        await new Promise<void>((resolve) => {
          this.wake = resolve;
        });
    }
    // zlib leaves bytes only when the data has ended.
    const used = stream.bytesWritten - before;
    return used < bytes.length ? bytes.subarray(used) : undefined;
  }

  close(): void {
    this.stream.destroy();
  }
}
