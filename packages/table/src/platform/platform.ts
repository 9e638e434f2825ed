import type { Spill } from "@procflow/csv-wasm/cells";
import type { Enumerable } from "@procflow/iter";
import type { Output } from "@procflow/iter/files";
import type { OpenInput } from "../sources/input.js";

/** What differs between a runtime with a file system and a browser. */
export interface Platform {
  /** Memory that the caller fills before it reads it. */
  allocate(size: number): Uint8Array;
  createSpill(): Spill & { close(): void };
  openFile(path: string | URL, name: string): OpenInput;
  openOutput(path: string | URL): Output;
  /** Compresses as gzip, for speed rather than size where the runtime has the choice. */
  gzipQuickly(bytes: Enumerable<Uint8Array>): AsyncIterable<Uint8Array>;
  /** The CRC-32 of some bytes, where the runtime has it. */
  loadCrc32?(): Promise<((bytes: Uint8Array) => number) | undefined>;
  loadThreads?(): Promise<typeof import("../threads/shared-reading.js")>;
  loadPartition(): Promise<typeof import("../output/partition.js")>;
}
