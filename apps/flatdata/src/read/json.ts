import { convert, jsonKeys } from "@procflow/transforms";
import { type Chunks, peek } from "../io/chunks.js";
import type { Job } from "../job.js";
import { readText } from "./text.js";

const PIECE_BYTES = 1 << 16;

/** JSON input, checked and compact. */
export async function readJson(job: Job): Promise<Chunks> {
  const { array, maxRowBytes } = job.flags;
  return convert("json", "json", { array, maxRowBytes })(inPieces(await readText(job)));
}

/** JSON input as lazyrow, which holds any row. With `hasKeys`, the first row is made of the keys. */
export async function readJsonRows(job: Job): Promise<{ chunks: Chunks; hasKeys: boolean }> {
  const { array, maxRowBytes, keys } = job.flags;
  const columns = keys ?? (await findKeys(job));
  // The brackets that open the input, in any encoding, and the first character after them.
  const opening = (head: Buffer) => head.toString("latin1", 0, PIECE_BYTES).replace(/[^!-~]/g, "");
  const { head, chunks } = await peek(
    await readText(job),
    (head) => head.length >= PIECE_BYTES || !/^\[?$/.test(opening(head)),
  );
  return {
    chunks: convert("json", "lazyrow", { array, maxRowBytes, columns })(inPieces(chunks)),
    hasKeys: columns !== undefined || (array === false ? /^\{/ : /^\[?\{/).test(opening(head)),
  };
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
    for (let at = 0; at < chunk.length; at += PIECE_BYTES) yield chunk.subarray(at, at + PIECE_BYTES);
  }
}
