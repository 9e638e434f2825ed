import { FlowIterator } from "./engine/iterator.js";
import { Passes } from "./engine/passes.js";
import { type Flow, OPEN, type Sink, type Source, type Transformer } from "./engine/protocol.js";
import type { Awaitable } from "./engine/thenable.js";
import { type AnyIterable, toSource } from "./engine/to-source.js";
import { inheritWholeItems, type WholeItems } from "./engine/whole-items.js";
import { drop } from "./operators/drop.js";
import { filter } from "./operators/filter.js";
import { flatMap } from "./operators/flat-map.js";
import { type Flattenable, type Flattened, flatten } from "./operators/flatten.js";
import { map } from "./operators/map.js";
import { take } from "./operators/take.js";
import type { NodeDuplex } from "./operators/through-stream.js";
import { type PairFor, transform } from "./operators/transform.js";
import { collect } from "./terminals/collect.js";
import { count } from "./terminals/count.js";
import { forEach } from "./terminals/for-each.js";
import { first, last, nth } from "./terminals/pick.js";
import { reduce } from "./terminals/reduce.js";
import { bytes, text } from "./terminals/whole-input.js";
import { type Destination, toStdout, type WriteToOptions, writeTo } from "./terminals/write-to.js";
import type { Chunk } from "./text/bytes.js";
import { split, toChunkedLines, toLines } from "./text/lines.js";
import type { LinesOrBytes } from "./text/to-bytes.js";

type Callback<T, R = unknown> = (item: T, index: number) => R;

/** Wraps an iterable, async iterable or stream. Nothing, or null, is empty; anything else is a TypeError. */
export function enumerate<T>(input?: AnyIterable<T> | null): Enumerable<T> {
  return new Enumerable(input ?? []);
}

/**
 * An async iterable with Array-like methods. Nothing runs until it is consumed. A bad argument throws at
 * the call; an error of the source or of a callback reaches the consumer after the items before it.
 */
export class Enumerable<T> implements Source<T>, AsyncDisposable {
  readonly #passes: Passes<unknown>;

  constructor(input: AnyIterable<T>) {
    this.#passes = new Passes(toSource(input));
  }

  [OPEN](sink: Sink<T>): Flow {
    return this.#passes.start(sink);
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<T> {
    return new FlowIterator(this);
  }

  /** Closes the source, read or not. Open iterators end, and a running terminal rejects with an AbortError. */
  async [Symbol.asyncDispose](): Promise<void> {
    await this.#passes.dispose();
  }

  /** Passes the items through a transformer, a `{ readable, writable }` pair or a Node Duplex. */
  transform<U>(step: (source: AsyncIterable<T>) => WholeItems<U>): Enumerable<U> & WholeItems<U>;
  transform<U>(step: Transformer<T, U>): Enumerable<U>;
  transform<U, S = T>(this: AsyncIterable<S>, step: PairFor<S, U>): Enumerable<U>;
  transform<U = Uint8Array>(step: NodeDuplex): Enumerable<U>;
  transform(step: unknown): Enumerable<unknown> {
    const output = transform(step as Transformer<T, unknown>)(this);
    return inheritWholeItems(new Enumerable(output), output);
  }

  /** Replaces each item with what `fn` returns. */
  map<U>(fn: Callback<T, U>): Enumerable<Awaited<U>> {
    return new Enumerable(map(fn)(this));
  }

  /** Keeps the items that pass `predicate`. */
  filter<S extends T>(predicate: (item: T, index: number) => item is S): Enumerable<S>;
  filter(predicate: Callback<T>): Enumerable<T>;
  filter(predicate: Callback<T>): Enumerable<T> {
    return new Enumerable(filter(predicate)(this));
  }

  /** Replaces each item with the items of the iterable that `fn` returns. */
  flatMap<U>(fn: Callback<T, Awaitable<AnyIterable<U>>>): Enumerable<U> {
    return new Enumerable(flatMap(fn)(this));
  }

  /** Passes on the items of each inner iterable. Straight after a row reader it leaves the rows whole. */
  flatten<S extends Flattenable>(this: S): Enumerable<Flattened<S>> {
    return new Enumerable(flatten()(this));
  }

  /** Passes the first `count` items and closes the source. */
  take(count = 1): Enumerable<T> {
    return new Enumerable(take<T>(count)(this));
  }

  /** Skips the first `count` items. */
  drop(count = 1): Enumerable<T> {
    return new Enumerable(drop<T>(count)(this));
  }

  /** The lines of byte or text chunks, cut at LF and CRLF. Fails on invalid UTF-8 or a line past 64 MiB. */
  get lines(): Enumerable<string> {
    return new Enumerable(toLines(this as AsyncIterable<Chunk>));
  }

  /** As `lines`, in arrays of the lines that are at hand together. */
  get chunkedLines(): Enumerable<string[]> {
    return new Enumerable(toChunkedLines(this as AsyncIterable<Chunk>));
  }

  /** As `lines`, cut at `delimiter`. */
  split(this: AsyncIterable<Chunk>, delimiter: string): Enumerable<string> {
    return new Enumerable(split(delimiter)(this));
  }

  /** Gathers every item into an array. */
  collect(): Promise<T[]> {
    return collect<T>()(this);
  }

  /** Calls `fn` for each item, one at a time. */
  forEach(fn: Callback<T>): Promise<void> {
    return forEach(fn)(this);
  }

  /** Folds the items into one value. */
  reduce<A>(fn: (accumulator: A, item: T, index: number) => Awaitable<A>, initial: A): Promise<A> {
    return reduce(fn, initial)(this);
  }

  /** Counts the items, or those that pass `predicate`. */
  count(predicate?: Callback<T>): Promise<number> {
    return count(predicate)(this);
  }

  /** The first item, or undefined if there is none. Reading the property starts a pass. */
  get first(): Promise<T | undefined> {
    return first<T>()(this);
  }

  /** The last item, or undefined if there is none. Reading the property starts a pass. */
  get last(): Promise<T | undefined> {
    return last<T>()(this);
  }

  /** The item at `index`, counted from 0, or undefined if there are too few. */
  nth(index: number): Promise<T | undefined> {
    return nth<T>(index)(this);
  }

  /** Joins byte or text chunks into one string. Rejects on invalid UTF-8. */
  text(this: AsyncIterable<Chunk>): Promise<string> {
    return text()(this);
  }

  /** Joins the items into one array of bytes, strings as lines. */
  bytes(this: AsyncIterable<LinesOrBytes>): Promise<Uint8Array<ArrayBuffer>> {
    return bytes()(this);
  }

  /** Writes to stdout, strings as lines. Ends quietly when the reader has gone. */
  toStdout(this: AsyncIterable<LinesOrBytes>): Promise<void> {
    return toStdout()(this);
  }

  /**
   * Writes to a file (strings as lines), or hands the items to a stream or `Writable` and closes it.
   * On an error it rejects, an old file stays whole, and a stream is aborted.
   */
  writeTo(this: AsyncIterable<LinesOrBytes>, path: string | URL, options?: WriteToOptions): Promise<void>;
  writeTo(target: Destination<T>, options?: WriteToOptions): Promise<void>;
  writeTo(target: string | URL | Destination<T>, options?: WriteToOptions): Promise<void> {
    return writeTo(target as Destination<T>, options)(this);
  }
}
