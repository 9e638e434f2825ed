import { type AnyIterable, type ItemOf, toSource } from "./engine/adapters/to-source.js";
import { FlowIterator } from "./engine/protocol/iterator.js";
import { inheritWholeItems, LINES, type WholeItems } from "./engine/protocol/marks.js";
import { type Flow, OPEN, type Sink, type Source, type Transformer } from "./engine/protocol/protocol.js";
import type { Awaitable } from "./engine/protocol/thenable.js";
import { Passes } from "./engine/stages/passes.js";
import { type BatchOptions, batch } from "./operators/batch.js";
import { cache } from "./operators/cache.js";
import type { ConcurrentMapOptions, ConcurrentOptions, Task } from "./operators/calls/options.js";
import { catchError, type ErrorHandler } from "./operators/catch-error.js";
import { concat } from "./operators/concat.js";
import { concurrentFlatMap, type ExpandTask } from "./operators/concurrent-flat-map.js";
import { concurrentMap, concurrentUnorderedMap } from "./operators/concurrent-map.js";
import { debounce } from "./operators/debounce.js";
import { distinct } from "./operators/distinct.js";
import { drop, dropWhile } from "./operators/drop.js";
import { withIndex } from "./operators/enum.js";
import { expand } from "./operators/expand.js";
import { filter, filterNot } from "./operators/filter.js";
import { finalize } from "./operators/finalize.js";
import { flatMap } from "./operators/flat-map.js";
import { type Flattenable, type Flattened, flatten } from "./operators/flatten.js";
import { map } from "./operators/map.js";
import { merge } from "./operators/merge.js";
import { prefetch } from "./operators/prefetch.js";
import { type Reducer, scan } from "./operators/scan.js";
import type { ShareOptions } from "./operators/share/options.js";
import { share } from "./operators/share/share.js";
import { slice } from "./operators/slice.js";
import { switchMap } from "./operators/switch-map.js";
import { take, takeWhile } from "./operators/take.js";
import { type Notifier, takeUntil, withSignal } from "./operators/take-until.js";
import { tap } from "./operators/tap.js";
import { type Branches, type TeeOptions, tee, unzip } from "./operators/tee.js";
import { throttle } from "./operators/throttle.js";
import type { NodeDuplex } from "./operators/through-stream.js";
import { timeout } from "./operators/timeout.js";
import { toSorted } from "./operators/to-sorted.js";
import { type PairFor, transform } from "./operators/transform.js";
import { zip } from "./operators/zip.js";
import { collect, join } from "./terminals/collect.js";
import { count } from "./terminals/count.js";
import { forEach } from "./terminals/for-each.js";
import { countBy, groupBy } from "./terminals/group.js";
import { first, last, nth } from "./terminals/pick.js";
import { reduce } from "./terminals/reduce.js";
import { every, find, some } from "./terminals/search.js";
import { toReadableStream } from "./terminals/to-readable-stream.js";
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

  static {
    // Not a member, so that the types of two copies of this package stay alike.
    Object.defineProperty(Enumerable.prototype, LINES, {
      get(this: Enumerable<unknown>) {
        return this.#passes.source;
      },
    });
  }

  constructor(input: AnyIterable<T>) {
    this.#passes = new Passes(toSource(input));
  }

  [OPEN](sink: Sink<T>): Flow {
    return this.#passes.start(sink);
  }

  /** Starts a pass. Its `return()` closes the source without waiting for a pending read. */
  [Symbol.asyncIterator](): AsyncIterableIterator<T> {
    return new FlowIterator(this);
  }

  /** Closes the source, read or not. Its iterators end, and other readers fail with an AbortError. */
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

  /** Drops the items that pass `predicate`. */
  filterNot<S extends T>(predicate: (item: T, index: number) => item is S): Enumerable<Exclude<T, S>>;
  filterNot(predicate: Callback<T>): Enumerable<T>;
  filterNot(predicate: Callback<T>): Enumerable<T> {
    return new Enumerable(filterNot(predicate)(this));
  }

  /** Calls `fn` for each item and passes the item on. */
  tap(fn: Callback<T>): Enumerable<T> {
    return new Enumerable(tap(fn)(this));
  }

  /** As `reduce`, but gives the accumulator after each item. */
  scan(fn: Reducer<T, T>): Enumerable<T>;
  scan<A>(fn: Reducer<T, A>, initial: A): Enumerable<A>;
  scan<A>(...args: [Reducer<T, A>, A?]): Enumerable<A> {
    return new Enumerable(scan(...(args as [Reducer<T, A>, A]))(this));
  }

  /** Drops an item if it, or its `key`, came before. Keeps every key in memory. */
  distinct(key?: Callback<T>): Enumerable<T> {
    return new Enumerable(distinct(key)(this));
  }

  /** Gives `[item, index]` for each item. */
  enum(): Enumerable<[T, number]> {
    return new Enumerable(withIndex<T>()(this));
  }

  /** Passes items until one fails `predicate`, and then closes the source. */
  takeWhile<S extends T>(predicate: (item: T, index: number) => item is S): Enumerable<S>;
  takeWhile(predicate: Callback<T>): Enumerable<T>;
  takeWhile(predicate: Callback<T>): Enumerable<T> {
    return new Enumerable(takeWhile(predicate)(this));
  }

  /** Ends without an error when a promise resolves, a signal aborts or an async iterable gives an item. */
  takeUntil(notifier: Notifier): Enumerable<T> {
    return new Enumerable(takeUntil<T>(notifier)(this));
  }

  /** Skips items until one fails `predicate`. */
  dropWhile(predicate: Callback<T>): Enumerable<T> {
    return new Enumerable(dropWhile(predicate)(this));
  }

  /** Passes the items from index `start` up to, but without, `end`. Throws for a negative index. */
  slice(start?: number, end?: number): Enumerable<T> {
    return new Enumerable(slice<T>(start, end)(this));
  }

  /** Goes on with each of `others` in turn. */
  concat<S extends AnyIterable<unknown>[]>(...others: S): Enumerable<T | ItemOf<S[number]>> {
    return new Enumerable(concat<T, S>(...others)(this));
  }

  /** Mixes in the items of `others` as they come. The first error closes all. */
  merge<S extends AnyIterable<unknown>[]>(...others: S): Enumerable<T | ItemOf<S[number]>> {
    return new Enumerable(merge<T, S>(...others)(this));
  }

  /** Pairs each item with the next of `other`, until either ends. */
  zip<U>(other: AnyIterable<U>): Enumerable<[T, U]> {
    return new Enumerable(zip<T, U>(other)(this));
  }

  /** Splits pairs into their first and second halves, which are branches as those of `tee`. */
  unzip<A, B>(this: AsyncIterable<readonly [A, B]>): [Enumerable<A>, Enumerable<B>] {
    const [left, right] = unzip<A, B>()(this);
    return [new Enumerable(left), new Enumerable(right)];
  }

  /** Shares one pass among `count` branches, each readable once. Up to `maxLag` items wait for the slowest. */
  tee<N extends number = 2>(count?: N, options?: TeeOptions): Branches<Enumerable<T>, N>;
  tee(count?: number, options?: TeeOptions): Enumerable<T>[] {
    return tee<T, number>(count, options)(this).map((branch) => new Enumerable(branch));
  }

  /** Lets readers join and leave one pass at any time. Each has its own queue. */
  share(options?: ShareOptions): Enumerable<T> {
    return new Enumerable(share<T>(options)(this));
  }

  /** Keeps the items in memory, and replays them to every reader. */
  cache(): Enumerable<T> {
    return new Enumerable(cache<T>()(this));
  }

  /** As `flatMap`, but a new item closes the iterable of the one before, and waits until it has closed. */
  switchMap<U>(fn: Callback<T, Awaitable<AnyIterable<U>>>): Enumerable<U> {
    return new Enumerable(switchMap(fn)(this));
  }

  /** On an error, goes on with the iterable that `handler` returns, or ends if it returns nothing. */
  catchError<U = never>(handler: ErrorHandler<U>): Enumerable<T | U> {
    return new Enumerable(catchError<T, U>(handler)(this));
  }

  /** Groups items into arrays of up to `size`, waiting at most `maxWait` for one to fill. */
  batch(size: number, options?: BatchOptions): Enumerable<T[]> {
    return new Enumerable(batch<T>(size, options)(this));
  }

  /** Passes an item on once `ms` have gone by without a newer one. */
  debounce(ms: number): Enumerable<T> {
    return new Enumerable(debounce<T>(ms)(this));
  }

  /** Keeps items at least `ms` apart, and drops none. */
  throttle(ms: number): Enumerable<T> {
    return new Enumerable(throttle<T>(ms)(this));
  }

  /** Fails with a TimeoutError if the source takes over `ms` for an item. */
  timeout(ms: number): Enumerable<T> {
    return new Enumerable(timeout<T>(ms)(this));
  }

  /** Closes the source and fails with the signal's reason when it aborts. */
  withSignal(signal: AbortSignal): Enumerable<T> {
    return new Enumerable(withSignal<T>(signal)(this));
  }

  /** Runs several calls of `fn` at once, and keeps the order. Its options retry calls and limit their rate. */
  concurrentMap<U>(fn: Task<T, U>, options?: ConcurrentMapOptions<T>): Enumerable<Awaited<U>> {
    return new Enumerable(concurrentMap(fn, options)(this));
  }

  /** As `concurrentMap`, but gives each result as soon as it is there. */
  concurrentUnorderedMap<U>(fn: Task<T, U>, options?: ConcurrentMapOptions<T>): Enumerable<Awaited<U>> {
    return new Enumerable(concurrentUnorderedMap(fn, options)(this));
  }

  /** As `flatMap`, but reads several of the iterables at once, and gives their items as they come. */
  concurrentFlatMap<U>(fn: ExpandTask<T, U>, options?: ConcurrentOptions): Enumerable<U> {
    return new Enumerable(concurrentFlatMap(fn, options)(this));
  }

  /** Passes on each item, and also treats the items that `fn` gives for it as new input, until none is left. */
  expand(fn: ExpandTask<T, T>, options?: ConcurrentMapOptions<T>): Enumerable<T> {
    return new Enumerable(expand(fn, options)(this));
  }

  /** Reads up to `count` items ahead of the consumer. */
  prefetch(count: number): Enumerable<T> {
    return new Enumerable(prefetch<T>(count)(this));
  }

  /** Gathers every item, and gives them in order. Without `compare` that is as text, as for an array. */
  toSorted(compare?: (a: T, b: T) => number): Enumerable<T> {
    return new Enumerable(toSorted(compare)(this));
  }

  /** Calls `fn` once for each pass, however it ends, after the source is closed. */
  finalize(fn: () => unknown): Enumerable<T> {
    return new Enumerable(finalize<T>(fn)(this));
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

  /** The same as `collect`. */
  toArray(): Promise<T[]> {
    return this.collect();
  }

  /** Joins the items into one string, as an array's `join` does. */
  join(separator?: string): Promise<string> {
    return join<T>(separator)(this);
  }

  /** Gathers the items by `key`, in order of first sight. */
  groupBy<K>(key: Callback<T, K>): Promise<Map<Awaited<K>, T[]>> {
    return groupBy(key)(this);
  }

  /** Counts the items by `key`, in order of first sight. */
  countBy<K>(key: Callback<T, K>): Promise<Map<Awaited<K>, number>> {
    return countBy(key)(this);
  }

  /** Calls `fn` for each item, one at a time. */
  forEach(fn: Callback<T>): Promise<void> {
    return forEach(fn)(this);
  }

  /** Folds the items into one value. Without `initial` the first item starts it, and no items is an error. */
  reduce(fn: Reducer<T, T>): Promise<T>;
  reduce<A>(fn: Reducer<T, A>, initial: A): Promise<A>;
  reduce<A>(...args: [Reducer<T, A>, A?]): Promise<A> {
    return reduce(...(args as [Reducer<T, A>, A]))(this);
  }

  /** Counts the items, or those that pass `predicate`. */
  count(predicate?: Callback<T>): Promise<number> {
    return count(predicate)(this);
  }

  /** The first item that passes `predicate`, or undefined. */
  find<S extends T>(predicate: (item: T, index: number) => item is S): Promise<S | undefined>;
  find(predicate: Callback<T>): Promise<T | undefined>;
  find(predicate: Callback<T>): Promise<T | undefined> {
    return find(predicate)(this);
  }

  /** Whether an item passes `predicate`. Stops at the first that does. */
  some(predicate: Callback<T>): Promise<boolean> {
    return some(predicate)(this);
  }

  /** Whether all items pass `predicate`. Stops at the first that does not. */
  every(predicate: Callback<T>): Promise<boolean> {
    return every(predicate)(this);
  }

  /** A web stream that reads an item only when asked for one. Cancelling it closes the source. */
  toReadableStream(): ReadableStream<T> {
    return toReadableStream<T>()(this);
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
