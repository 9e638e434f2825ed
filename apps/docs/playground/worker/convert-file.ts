import { convert } from "@procflow/transforms";
import type { Target } from "../messages.js";
import type { Input } from "./input.js";

const CHUNKS_PER_PART = 128;

/** The whole file in another format. It rejects on any fault, so that no partial output passes for complete. */
export async function convertFile(input: Input, target: Target): Promise<Blob> {
  const { format } = input.settings;
  const readOptions = format === "json" && target.format === "json" ? {} : await input.tableOptions();
  const parts = await (await input.open())
    .transform(convert(format, target.format, { ...readOptions, ...target.options }))
    .batch(CHUNKS_PER_PART)
    // A Blob leaves the worker's heap, and the browser may keep it on disk.
    .map((chunks) => new Blob(chunks as Uint8Array<ArrayBuffer>[]))
    .collect();
  return new Blob(parts, { type: "application/octet-stream" });
}
