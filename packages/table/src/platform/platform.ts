import type { Spill } from "@procflow/csv-wasm/cells";
import type { Output } from "@procflow/iter/files";
import type { OpenInput } from "../sources/input.js";

/** What differs between a runtime with a file system and a browser. */
export interface Platform {
  /** Memory that the caller fills before it reads it. */
  allocate(size: number): Uint8Array;
  createSpill(): Spill & { close(): void };
  openFile(path: string | URL, name: string): OpenInput;
  openOutput(path: string | URL): Output;
  loadThreads?(): Promise<typeof import("../threads/shared-reading.js")>;
  loadPartition(): Promise<typeof import("../output/partition.js")>;
}
