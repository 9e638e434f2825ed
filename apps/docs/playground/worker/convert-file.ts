import { convert } from "@procflow/transforms";
import type { Output, Target } from "../messages.js";
import type { Input } from "./input.js";

const CHUNKS_PER_PART = 128;

/** The whole file in another format. It rejects on any fault, so that no partial output passes for complete. */
export async function convertFile(input: Input, target: Target): Promise<Output> {
  const { format } = input.settings;
  const readOptions = format === "json" && target.format === "json" ? {} : await input.tableOptions();
  const parts = await (await input.open())
    .transform(convert(format, target.format, { ...readOptions, ...target.options }))
    .batch(CHUNKS_PER_PART)
    .map((chunks) => store(chunks as Uint8Array<ArrayBuffer>[]))
    .collect();
  const whole = await store(parts);
  return { url: URL.createObjectURL(whole), size: whole.size };
}

/** Moves bytes off the heap, to where the browser may keep them on disk. */
async function store(parts: BlobPart[]): Promise<Blob> {
  const blob = new Blob(parts, { type: "application/octet-stream" });
  try {
    // A Blob that did not fit looks sound until it is read.
    await blob.slice(-1).arrayBuffer();
  } catch (cause) {
    throw new Error("The browser has no room for a download this large. Convert the file with flatdata.", {
      cause,
    });
  }
  return blob;
}
