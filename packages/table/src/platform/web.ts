import { gzip } from "@procflow/iter";
import { MemorySpill } from "./memory-spill.js";
import type { Platform } from "./platform.js";

export const platform: Platform = {
  allocate: (size) => new Uint8Array(size),
  createSpill: () => new MemorySpill(),
  openFile: () => refuse("Pass readTable a File, a Blob or a Response."),
  openOutput: () => refuse("Pass writeTable a WritableStream, with the format option."),
  gzipQuickly: gzip,
  loadPartition: () => refuse("Use where to write each part by itself."),
};

function refuse(advice: string): never {
  throw new Error(`This runtime has no file system. ${advice}`);
}
