import { convert, jsonKeys } from "@procflow/transforms";
import type { Chunks } from "../io/chunks.js";
import type { Job } from "../job.js";
import { readText } from "./text.js";

const PIECE_BYTES = 1 << 16;

/** JSON input as lazyrow, which holds any row, or as compact JSON. */
export async function readJson(job: Job, as: "lazyrow" | "json"): Promise<Chunks> {
  const { array, maxRowBytes, keys } = job.flags;
  const rows = as === "json" ? {} : { columns: keys ?? (await findKeys(job)) };
  return convert("json", as, { array, maxRowBytes, ...rows })(inPieces(await readText(job)));
}

/** Every key in a file. Undefined for a pipe, which cannot be read twice, and for a file without objects. */
async function findKeys(job: Job): Promise<string[] | undefined> {
  const { source, flags } = job;
  if (source.size === undefined) return undefined;
  source.passes = 2;
  const keys: string[] = [];
  // The second pass gives the notices.
  const chunks = inPieces(await readText({ ...job, tell: () => {} }));
  for await (const key of jsonKeys({ array: flags.array, maxRowBytes: flags.maxRowBytes })(chunks))
    keys.push(key);
  await source.rewind();
  return keys.length > 0 ? keys : undefined;
}

/** A chunk becomes one string, and small strings are freed sooner and more cheaply. */
async function* inPieces(chunks: Chunks): Chunks {
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += PIECE_BYTES)
      yield Buffer.from(chunk.subarray(at, at + PIECE_BYTES));
  }
}
