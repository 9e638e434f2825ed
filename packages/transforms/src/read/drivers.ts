// A `ReaderCore` never waits. `readWhole` feeds it a text that is at hand, and a `PartReader` feeds it a source.
import {
  decodeWith,
  describe,
  givesLines,
  nextTurn,
  OPEN,
  operator,
  type Transformer,
  timeIsUp,
  toSource,
} from "@procflow/iter/engine";
import { needsDecoding } from "../encoding/labels.js";
import type { Chunk, Push } from "../push.js";
import type { TableSource } from "../source/source.js";
import { TextChunks, type TextOptions } from "../source/text-chunks.js";
import { ReadContext } from "./context.js";
import type { OpenOptions } from "./options.js";

/** Where bad rows are skipped, no more than this is read without a chance for the event loop to run. */
const PIECE_BYTES = { least: 1 << 12, most: 1 << 16 };
const MANY_BAD_ROWS = 256;

/** The synchronous driver. */
export function* readWhole<Out>(caller: string, text: Chunk, core: Push<Chunk, Out>): Generator<Out> {
  if (typeof text !== "string" && !ArrayBuffer.isView(text))
    throw new TypeError(`${caller} takes a string or a Uint8Array, but got ${describe(text)}.`);
  try {
    yield* core.write(text);
    yield* core.end();
  } finally {
    core.close?.();
  }
}

/** The asynchronous driver. It gives a part for each wait, which must be read before the next is asked for. */
export class PartReader<Out> implements AsyncIterableIterator<Iterable<Out>> {
  /** How much of the text the core has been given. */
  fed = 0;
  /** Whether the last part has been given. */
  ended = false;
  private readonly chunks: TextChunks;
  private readonly cutter: Cutter | undefined;
  /** What is left of the latest chunk. */
  private pieces: Iterator<Chunk> | undefined = undefined;

  constructor(
    private readonly source: TableSource,
    private readonly core: Push<Chunk, Out>,
    context: ReadContext,
    options: TextOptions & Pick<OpenOptions, "onError">,
  ) {
    context.declaredFormat = source.declaredFormat;
    this.chunks = new TextChunks(source, options, context);
    this.cutter = options.onError && new Cutter(context);
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  async next(): Promise<IteratorResult<Iterable<Out>>> {
    const piece = this.ended ? undefined : this.pieces?.next();
    if (piece && !piece.done) {
      if (timeIsUp()) await new Promise<void>(nextTurn);
      return this.ended ? this.return() : this.feed(piece.value);
    }
    if (this.ended) return this.return();
    let next: IteratorResult<Chunk>;
    try {
      next = await this.chunks.next();
    } catch (error) {
      await this.return();
      throw error;
    }
    if (this.ended) return this.return();
    if (next.done) {
      this.ended = true;
      return { done: false, value: this.core.end() };
    }
    this.source.onChunk?.(next.value);
    if (!this.cutter) return this.feed(next.value);
    this.pieces = this.cutter.cut(next.value);
    return this.feed(this.pieces.next().value);
  }

  async return(): Promise<IteratorResult<Iterable<Out>>> {
    this.ended = true;
    this.core.close?.();
    await this.chunks.return();
    return { done: true, value: undefined };
  }

  private feed(chunk: Chunk): IteratorResult<Iterable<Out>> {
    this.fed += chunk?.length;
    return { done: false, value: this.core.write(chunk) };
  }
}

/** The single items of parts that hold groups of them. */
export function itemsOf<Item>(parts: PartReader<readonly Item[]>): AsyncIterable<Item> {
  return decodeWith<Iterable<readonly Item[]>, Item>(() => ({ write: (part) => part, end: () => [] }))(parts);
}

/**
 * Makes a transformer of a core, and of a step that `follows` it. Unless an encoding has to be loaded first,
 * the stream's own chunks drive the core, with no wait between them and the items.
 */
export function decodeTable<Item, Result = Item>(
  options: OpenOptions,
  create: (context: ReadContext) => Push<Chunk, readonly Item[]>,
  follows?: (context: ReadContext) => Transformer<Item, Result>,
): Transformer<Chunk, Result> {
  const { encoding, onNotice, onError } = options;
  return (input) => {
    const isLines = givesLines(input);
    return operator<Chunk, Result>((bytes, sink) => {
      const context = Object.assign(new ReadContext(onNotice), { isLines, canGuessEncoding: true });
      const items = needsDecoding(encoding)
        ? itemsOf(new PartReader({ bytes }, create(context), context, { encoding, onError }))
        : decodeWith(() => (onError ? inPieces(create(context), context) : create(context)))(bytes);
      return toSource((follows ? follows(context)(items) : items) as AsyncIterable<Result>)[OPEN](sink);
    })(input);
  };
}

/** The same core, with an empty group after each piece. There the engine can let the event loop run. */
function inPieces<Item>(
  core: Push<Chunk, readonly Item[]>,
  context: ReadContext,
): Push<Chunk, readonly Item[]> {
  const cutter = new Cutter(context);
  return {
    *write(chunk) {
      for (const piece of cutter.cut(chunk)) {
        yield* core.write(piece);
        yield [];
      }
    },
    end: () => core.end(),
    close: () => core.close?.(),
  };
}

/** Skipped rows give no items, between which a loop would pause. So chunks are read a piece at a time. */
class Cutter {
  private size = PIECE_BYTES.least;

  constructor(private readonly context: ReadContext) {}

  /** Read each piece before asking for the next. Pieces grow for as long as few rows are bad. */
  *cut(chunk: Chunk): Generator<Chunk> {
    // Anything but bytes or text goes on whole, for the core to refuse.
    if (typeof chunk !== "string" && !(chunk instanceof Uint8Array)) return yield chunk;
    let at = 0;
    do {
      const { size, context } = this;
      const { skippedRows } = context;
      yield typeof chunk === "string" ? chunk.slice(at, at + size) : chunk.subarray(at, at + size);
      at += size;
      const isBad = context.skippedRows - skippedRows > MANY_BAD_ROWS;
      this.size = isBad ? PIECE_BYTES.least : Math.min(size * 2, PIECE_BYTES.most);
    } while (at < chunk.length);
  }
}
