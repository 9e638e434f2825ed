import { enumerate } from "@procflow/iter";
import { compactJson, openTable, TableWriter } from "@procflow/transforms/table";
import type { Output, Target } from "../messages.js";
import type { Input } from "./input.js";

const CHUNKS_PER_PART = 128;

/** The whole file in another format. It rejects on any fault, so that no partial output passes for complete. */
export async function convertFile(input: Input, target: Target): Promise<Output> {
  const parts = await enumerate(convert(input, target))
    .flatten()
    .map((view) => view.slice())
    .batch(CHUNKS_PER_PART)
    .map((chunks) => store(chunks))
    .collect();
  const whole = await store(parts);
  return { url: URL.createObjectURL(whole), size: whole.size };
}

async function* convert(
  input: Input,
  { format, options = {} }: Target,
): AsyncGenerator<Iterable<Uint8Array>> {
  const isJson = format === "json";
  const table = await openTable(input.source, { ...input.options, fit: isJson });
  if (isJson && table.format === "json" && !input.options.flatten) {
    // Through a table, nested values and numbers would become strings.
    await table.close();
    return yield* compactJson(input.source, input.options, options.array);
  }
  const writer = new TableWriter(format, options, isJson ? table.keys : table.header);
  yield writer.flush();
  for await (const batches of table.parts()) yield writer.writeBatches(batches);
  yield writer.end();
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
