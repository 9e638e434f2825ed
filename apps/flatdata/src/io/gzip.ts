import { pipeline } from "node:stream";
import { createGunzip, createGzip } from "node:zlib";
import type { Output } from "@procflow/iter/files";
import { type Chunks, copies } from "./chunks.js";

const OPTIONS = { chunkSize: 1 << 18 };

/** Fails with zlib's error for input that is damaged or cut short. */
export function gunzip(chunks: Chunks): Chunks {
  // A failure on either side destroys the stream, and so reaches its reader.
  return pipeline(copies(chunks), createGunzip(OPTIONS), () => {});
}

/** An output that compresses into another. */
export function gzipInto(output: Output): Output {
  const gzip = createGzip(OPTIONS);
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
