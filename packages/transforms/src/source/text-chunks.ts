import { type AnyIterable, operator, type Sink, type Source, Stage, toSource } from "@procflow/iter/engine";
import { COMPRESSIONS, type Compression } from "../compression/compressions.js";
import { needsDecoding } from "../encoding/labels.js";
import { HeldBytes } from "../held-bytes.js";
import type { Chunk } from "../push.js";
import type { ReadContext } from "../read/context.js";
import { recode } from "./recode.js";

export interface TextOptions {
  /** Unpacks gzip, which is known by its first bytes. */
  unpack?: boolean;
  encoding?: string | undefined;
  /** Hears the size of each chunk as it is stored. */
  onRead?(bytes: number): void;
}

/**
 * One pass over the text of a source: the steps of the path that may have to wait. A chunk is valid until the
 * next is asked for. Unlike a generator's, its `return` does not wait for a silent source.
 */
export class TextChunks implements AsyncIterableIterator<Chunk> {
  private readonly opened: AsyncIterator<Chunk>[] = [];
  private readonly chunks: AsyncIterator<Chunk>;
  private closed = false;

  constructor(
    source: AnyIterable<Chunk>,
    options: TextOptions,
    private readonly context: ReadContext,
  ) {
    const { unpack, encoding } = options;
    const stored = this.open(source, options.onRead);
    const text = unpack ? this.unpack(stored) : stored;
    this.chunks = encoding !== undefined && needsDecoding(encoding) ? recode(text, encoding, context) : text;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  async next(): Promise<IteratorResult<Chunk>> {
    try {
      return await this.chunks.next();
    } catch (error) {
      // The first error wins over one from the clean-up.
      await this.return().catch(() => {});
      throw error;
    }
  }

  async return(): Promise<IteratorResult<Chunk>> {
    this.closed = true;
    await Promise.all(this.opened.splice(0).map((iterator) => iterator.return?.()));
    return { done: true, value: undefined };
  }

  private open(source: AnyIterable<Chunk>, onRead?: (bytes: number) => void): AsyncIterableIterator<Chunk> {
    const borrow = operator<Chunk, Chunk>((input, sink) => new Borrowing(input, sink, onRead));
    const iterator = borrow(toSource(source))[Symbol.asyncIterator]() as AsyncIterableIterator<Chunk>;
    this.opened.push(iterator);
    return iterator;
  }

  private async *unpack(stored: AsyncIterableIterator<Chunk>): AsyncGenerator<Chunk> {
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
    if (!compression || this.closed) return yield* bytes;
    this.context.isUnpacked = true;
    try {
      yield* this.open((await compression.unpack(bytes, undefined)).bytes);
    } catch (error) {
      throw String((error as { code?: unknown })?.code).startsWith("Z_") ? this.context.name(error) : error;
    }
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

async function* prepend<T extends Chunk>(first: readonly T[], rest: AsyncIterable<T>): AsyncGenerator<T> {
  for (const chunk of first) if (chunk?.length !== 0) yield chunk;
  yield* rest;
}

/** Lets a file be read into the same buffers again, which `for await` alone would not. */
class Borrowing extends Stage<Chunk, Chunk> {
  readonly borrows = true;

  constructor(
    source: Source<Chunk>,
    sink: Sink<Chunk>,
    private readonly onRead: ((bytes: number) => void) | undefined,
  ) {
    super(source, sink);
  }

  push(chunk: Chunk): boolean {
    this.onRead?.(chunk?.length ?? 0);
    return this.sink.push(chunk);
  }
}
