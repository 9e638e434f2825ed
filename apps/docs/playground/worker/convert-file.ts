import { type Table, writeTable } from "@procflow/table";
import type { Output, Settings } from "../messages.js";

const PART_BYTES = 8 << 20;

/** The whole table in another format. It rejects on any fault, so that no partial output passes for complete. */
export async function convertFile(table: Table<unknown>, options: Settings): Promise<Output> {
  const parts: Blob[] = [];
  const chunks: BlobPart[] = [];
  let heldBytes = 0;
  async function write(chunk: Uint8Array): Promise<void> {
    chunks.push(chunk as BlobPart);
    heldBytes += chunk.length;
    if (heldBytes < PART_BYTES) return;
    heldBytes = 0;
    parts.push(await store(chunks.splice(0)));
  }
  await writeTable(table as Table<object>, new WritableStream({ write }), options);
  const whole = await store([...parts, ...chunks]);
  if (whole.size === 0) throw new Error("The table has no rows, so there is nothing to download.");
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
