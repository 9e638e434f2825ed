import { Buffer } from "node:buffer";
import { openOutput } from "@procflow/iter/files";
import { LocalFile } from "./local-file.js";
import type { Platform } from "./platform.js";
import { SpillFile } from "./spill-file.js";

export const platform: Platform = {
  allocate: (size) => Buffer.allocUnsafeSlow(size),
  createSpill: () => new SpillFile(),
  openFile: (path, name) => new LocalFile(path, name),
  openOutput,
  async *gzipQuickly(bytes) {
    const { createGzip } = await import("node:zlib");
    yield* bytes.transform(createGzip({ level: 2, chunkSize: 1 << 18 }));
  },
  loadCrc32: async () => (await import("node:zlib")).crc32,
  loadThreads: () => import("../threads/shared-reading.js"),
  loadPartition: () => import("../output/partition.js"),
};
