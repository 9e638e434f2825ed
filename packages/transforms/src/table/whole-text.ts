import { HeldBytes } from "../held-bytes.js";
import { ReadContext } from "../read/context.js";
import { compact } from "../read/json.js";
import { Opening } from "../read/opening.js";
import type { OpenOptions } from "../read/options.js";
import type { TableSource } from "../source/source.js";
import { TextChunks } from "../source/text-chunks.js";

/** A source of JSON, checked and compact, in a part for each chunk. The bytes are valid until the next are asked for. */
export async function* compactJson(
  source: TableSource,
  options: OpenOptions,
  outputArray: boolean | undefined,
): AsyncGenerator<Iterable<Uint8Array>> {
  const context = new ReadContext(options.onNotice, source.name);
  const input = new Opening({ ...options, format: "json" }, context, (_, settled) =>
    compact(settled, context, outputArray),
  );
  try {
    for await (const chunk of new TextChunks(
      source.bytes,
      { unpack: true, encoding: options.encoding },
      context,
    )) {
      source.onChunk?.(chunk);
      yield input.write(chunk);
    }
    yield input.end();
  } finally {
    input.close();
  }
}

/** The bytes of a source after any compression. A chunk is valid until the next is asked for. */
export async function* unpacked({ bytes, name }: TableSource): AsyncIterable<Uint8Array> {
  for await (const chunk of new TextChunks(bytes, { unpack: true }, new ReadContext(undefined, name)))
    yield typeof chunk === "string" ? new TextEncoder().encode(chunk) : chunk;
}

/** The first `length` bytes of a source, after any gzip is unpacked. */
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
