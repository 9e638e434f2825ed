import { open } from "node:fs/promises";
import type { Transform } from "node:stream";
import zlib from "node:zlib";
import { gzipInto, openOutput } from "@procflow/iter/files";
import type { Platform } from "./platform.js";

/** Node has these from 22.15 on. */
const zstd = zlib as unknown as {
  createZstdCompress?(options: object): Transform;
  createZstdDecompress?(options: object): Transform;
  constants: { ZSTD_c_checksumFlag: number };
};
/** Each chunk costs a trip to the thread pool, so one should hold a whole block. */
const chunkSize = 1 << 18;

export const platform: Platform = {
  openOutput,
  gzipInto,

  async readRange(file, from, to) {
    const handle = await open(file);
    try {
      const bytes = new Uint8Array(to - from);
      let length = 0;
      for (let count = 1; count > 0 && length < bytes.length; length += count)
        count = (await handle.read(bytes, length, bytes.length - length, from + length)).bytesRead;
      return bytes.subarray(0, length);
    } finally {
      await handle.close();
    }
  },

  zstdInto(output) {
    const stream = zstd.createZstdCompress?.({
      chunkSize,
      params: { [zstd.constants.ZSTD_c_checksumFlag]: 1 },
    });
    if (!stream) return undefined;
    const convert = inSteps(stream);
    const write = async (bytes: Uint8Array, isLast = false) => {
      for (const piece of await convert(bytes, isLast)) await output.write(piece);
    };
    return {
      write: (bytes) => write(bytes),
      commit: () => write(new Uint8Array(0), true).then(() => output.commit()),
      discard() {
        stream.destroy();
        return output.discard();
      },
    };
  },

  createZstdDecoder() {
    const stream = zstd.createZstdDecompress?.({ chunkSize });
    return stream && { decode: inSteps(stream), close: () => stream.destroy() };
  },
};

/** A function that writes bytes to a stream, and gives what has come out of it by the time that it took them. */
function inSteps(stream: Transform): (bytes: Uint8Array, isLast: boolean) => Promise<Uint8Array[]> {
  const pieces: Uint8Array[] = [];
  let fail = (_error: Error) => {};
  stream.on("data", (piece) => pieces.push(piece));
  stream.on("error", (error) => fail(error));
  const closed = new Promise((resolve) => stream.once("close", resolve));
  return (bytes, isLast) =>
    new Promise((resolve, reject) => {
      fail = reject;
      const give = () => resolve(pieces.splice(0));
      if (isLast) {
        stream.end(bytes);
        closed.then(give);
      } else stream.write(bytes, (error) => (error ? reject(error) : give()));
    });
}
