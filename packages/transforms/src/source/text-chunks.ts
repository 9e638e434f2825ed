import { type AnyIterable, operator, type Sink, type Source, Stage, toSource } from "@procflow/iter/engine";
import { needsDecoding } from "../encoding/labels.js";
import type { Chunk } from "../push.js";
import type { ReadContext } from "../read/context.js";
import { recode } from "./recode.js";
import type { TableSource } from "./source.js";
import type { unpack } from "./unpack.js";

export interface TextOptions {
  /** Undoes a compression. It is handed in, so that a bundle which reads only streams leaves its code out. */
  unpack?: typeof unpack;
  encoding?: string | undefined;
  /** Hears the size of each chunk as it is stored. */
  onRead?: ((bytes: number) => void) | undefined;
}

/**
 * One pass over the text of a source: the steps of the path that may have to wait. A chunk is valid until the
 * next is asked for. Unlike a generator's, its `return` does not wait for a silent source.
 */
export class TextChunks implements AsyncIterableIterator<Chunk> {
  private readonly opened: AsyncIterator<Chunk>[] = [];
  private readonly chunks: AsyncIterator<Chunk>;
  private closed = false;

  constructor(source: TableSource, { unpack, encoding, onRead }: TextOptions, context: ReadContext) {
    const stored = this.open(source.bytes, onRead);
    const open = (bytes: AsyncIterable<Uint8Array>) => (this.closed ? [] : this.open(bytes));
    const text = unpack ? unpack(stored, { source, onRead, open }, context) : stored;
    if (encoding !== undefined)
      this.chunks = needsDecoding(encoding) ? recode(text, encoding, context) : text;
    else this.chunks = source.charset ? recode(text, source.charset, context, true) : text;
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
