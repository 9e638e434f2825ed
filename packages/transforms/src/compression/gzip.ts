import { gunzip } from "@procflow/iter";
import type { Compression } from "./compressions.js";
import { startsWith } from "./signature.js";

export const GZIP: Compression = {
  name: "gzip",
  extensions: ["gz"],
  what: "gzip data",
  opens(start, ended) {
    if (startsWith(start, "\x1f\x8b\x08", false) === false) return false;
    if (start.length < 8) return ended ? start.length >= 2 : undefined;
    // The length of a long lazyrow can spell the signature. A field count follows it, where gzip has a time.
    const view = new DataView(start.buffer, start.byteOffset, 8);
    const count = view.getUint32(4, true);
    return count === 0 || count >= view.getUint32(0, true) / 4;
  },
  unpack: async (bytes) => ({ bytes: gunzip(bytes) }),
  packInto: async (output) => (await import("#platform")).platform.gzipInto(output),
};
