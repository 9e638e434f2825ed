import type { Platform } from "./platform.js";

export const platform: Platform = {
  openOutput: refusePath,
  readRange: refusePath,
  zstdInto: () => undefined,
  createZstdDecoder: () => undefined,
  gzipInto(output) {
    const { readable, writable } = new CompressionStream("gzip");
    const writer = writable.getWriter();
    const drained = readable.pipeTo(new WritableStream({ write: (bytes) => output.write(bytes) }));
    // A failed write to the output reaches the caller through `write` or `commit`.
    drained.catch(() => {});
    return {
      write: (bytes) => writer.write(bytes.slice()),
      async commit() {
        await Promise.all([writer.close(), drained]);
        await output.commit();
      },
      discard() {
        writer.abort().catch(() => {});
        return output.discard();
      },
    };
  },
};

function refusePath(): never {
  throw new Error(
    "A path is not available in a browser. Read a Blob, or write with a transform such as toCsv.",
  );
}
