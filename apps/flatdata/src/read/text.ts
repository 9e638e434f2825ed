import { type Chunks, peek } from "../io/chunks.js";
import type { Job } from "../job.js";
import { refuseBinary } from "./mistakes.js";

/**
 * The chunks of a text format, after a check that they are text. The readers of CSV and TSV take a named
 * encoding themselves, so that they can place a fault; any other is turned into Unicode here.
 */
export async function readText({ source, flags, from, tell }: Job): Promise<Chunks> {
  const { head, chunks } = await peek(source.chunks(), (head) => head.length >= 10 || head.includes(0x0a));
  refuseBinary(head);
  const { encoding } = flags;
  if (encoding === undefined || (encoding !== "auto" && from !== "json")) return chunks;
  return (await import("./transcode.js")).toUnicode(chunks, encoding, tell);
}
