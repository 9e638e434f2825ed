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
  loadThreads: () => import("../threads/shared-reading.js"),
  loadPartition: () => import("../output/partition.js"),
};
