import { HeldBytes } from "../held-bytes.js";
import { ReadContext } from "../read/context.js";
import { ReaderCore } from "../read/core.js";
import { PartReader } from "../read/drivers.js";
import { compact } from "../read/json.js";
import type { OpenOptions } from "../read/options.js";
import type { TableSource } from "../source/source.js";
import { TextChunks } from "../source/text-chunks.js";
import { unpack } from "../source/unpack.js";

/** A source of JSON, checked and compact, in a part for each chunk. The bytes are valid until the next are asked for. */
export async function* compactJson(
  source: TableSource,
  options: OpenOptions,
  outputArray: boolean | undefined,
): AsyncGenerator<Iterable<Uint8Array>> {
  const context = new ReadContext(options.onNotice, source.name);
  const json = (settled: OpenOptions) => compact(settled, context, outputArray);
  const core = new ReaderCore({ ...options, format: "json" }, context, { json });
  yield* new PartReader(source, core, context, { ...options, unpack });
}

/** The bytes of a source after any compression. A chunk is valid until the next is asked for. */
export async function* unpacked(source: TableSource): AsyncIterable<Uint8Array> {
  for await (const chunk of new TextChunks(source, { unpack }, new ReadContext(undefined, source.name)))
    yield typeof chunk === "string" ? new TextEncoder().encode(chunk) : chunk;
}

/** The first `length` bytes of a source, after any compression. */
export async function readStart(source: TableSource, length: number): Promise<Uint8Array> {
  const start = new HeldBytes();
  for await (const chunk of unpacked(source)) if (start.add(chunk).length >= length) break;
  return start.bytes.subarray(0, length);
}

/** The encoding that bytes most likely have. Undefined if they are UTF-8, perhaps with a few faults. */
export async function likeliestEncoding(bytes: Uint8Array): Promise<string | undefined> {
  const { guessEncoding } = await import("../encoding/guess.js");
  return (await guessEncoding(bytes))?.encoding;
}
