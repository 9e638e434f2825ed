import type { Platform } from "./platform.js";

export const platform: Platform = {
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
