import { COMPRESSIONS, type Compression, type SeekableFile } from "../compression/compressions.js";
import { inFile, isUnpackError } from "../compression/errors.js";
import { formatOfName } from "../formats/names.js";
import { HeldBytes } from "../held-bytes.js";
import type { Chunk } from "../push.js";
import type { ReadContext } from "../read/context.js";
import type { TableSource } from "./source.js";

/** What unpacking needs from the reader of the source. */
interface Surroundings {
  readonly source: TableSource;
  readonly onRead: ((bytes: number) => void) | undefined;
  /** Starts to read the content, in such a way that it is closed with the source. */
  open(bytes: AsyncIterable<Uint8Array>): Iterable<Chunk> | AsyncIterable<Chunk>;
}

/** The content of stored bytes whose start shows a compression. Any other chunks pass as they are. */
export async function* unpack(
  stored: AsyncIterableIterator<Chunk>,
  surroundings: Surroundings,
  context: ReadContext,
): AsyncGenerator<Chunk> {
  const held = new HeldBytes();
  let start: Uint8Array;
  let compression: Compression | false | undefined;
  do {
    const { done, value } = await stored.next();
    if (!done && !ArrayBuffer.isView(value)) return yield* prepend<Chunk>([held.bytes, value], stored);
    const chunk = done ? new Uint8Array(0) : (value as Uint8Array);
    const isFirst = held.bytes.length === 0;
    start = isFirst ? chunk : held.add(chunk);
    compression = compressionOf(start, done === true);
    if (compression === undefined && isFirst) held.add(chunk);
  } while (compression === undefined);

  const bytes = prepend([start], stored as AsyncIterable<Uint8Array>);
  if (!compression) return yield* bytes;
  context.container = compression.what;
  try {
    const content = await compression.unpack(bytes, seekable(surroundings, start.length));
    context.entryFormat = formatOfName(content.name);
    yield* surroundings.open(content.bytes);
  } catch (error) {
    throw isUnpackError(error) ? inFile(error, context.file) : context.explain(error);
  }
}

/** False for none, and undefined while more bytes could change the answer. */
function compressionOf(start: Uint8Array, ended: boolean): Compression | false | undefined {
  for (const compression of COMPRESSIONS) {
    const opens = compression.opens(start, ended);
    if (opens !== false) return opens && compression;
  }
  return false;
}

/** `counted` bytes have been reported as read already, and progress must not pass the size. */
function seekable({ source, onRead }: Surroundings, counted: number): SeekableFile | undefined {
  const { slice } = source;
  const size = source.size?.();
  if (!slice || size === undefined) return undefined;
  let left = size - counted;
  return {
    size,
    slice(from, to) {
      const count = Math.max(0, Math.min(to - from, left));
      left -= count;
      onRead?.(count);
      return slice.call(source, from, to);
    },
  };
}

async function* prepend<T extends Chunk>(first: readonly T[], rest: AsyncIterable<T>): AsyncGenerator<T> {
  for (const chunk of first) if (chunk?.length !== 0) yield chunk;
  yield* rest;
}
