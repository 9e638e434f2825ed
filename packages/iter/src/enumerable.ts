import { FlowIterator } from "./engine/iterator.js";
import { type Flow, OPEN, type Sink, type Source, type Transformer } from "./engine/protocol.js";
import type { Awaitable } from "./engine/thenable.js";
import { type AnyIterable, toSource } from "./engine/to-source.js";
import { filter } from "./operators/filter.js";
import { flatMap } from "./operators/flat-map.js";
import { map } from "./operators/map.js";
import { take } from "./operators/take.js";
import { collect } from "./terminals/collect.js";
import { reduce } from "./terminals/reduce.js";

/** Wraps an iterable or async iterable. Nothing, or null, is empty. */
export function enumerate<T>(input?: AnyIterable<T> | null): Enumerable<T> {
  return new Enumerable(input ?? []);
}

/** An async iterable with Array-like methods. Nothing runs until it is consumed. */
export class Enumerable<T> implements Source<T> {
  readonly #source: Source<T>;

  constructor(input: AnyIterable<T>) {
    this.#source = toSource(input);
  }

  [OPEN](sink: Sink<T>): Flow {
    return this.#source[OPEN](sink);
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<T> {
    return new FlowIterator(this);
  }

  /** Passes the items through a transformer. */
  transform<U>(step: Transformer<T, U>): Enumerable<U> {
    return new Enumerable(step(this));
  }

  /** Replaces each item with what `fn` returns. */
  map<U>(fn: (item: T, index: number) => Awaitable<U>): Enumerable<U> {
    return this.transform(map(fn));
  }

  /** Keeps the items that pass `predicate`. */
  filter(predicate: (item: T, index: number) => unknown): Enumerable<T> {
    return this.transform(filter(predicate));
  }

  /** Replaces each item with the items of the iterable that `fn` returns. */
  flatMap<U>(fn: (item: T, index: number) => Awaitable<AnyIterable<U>>): Enumerable<U> {
    return this.transform(flatMap(fn));
  }

  /** Passes the first `count` items and closes the source. */
  take(count = 1): Enumerable<T> {
    return this.transform(take(count));
  }

  /** Gathers every item into an array. */
  collect(): Promise<T[]> {
    return collect<T>()(this);
  }

  /** Folds the items into one value. */
  reduce<A>(fn: (accumulator: A, item: T, index: number) => Awaitable<A>, initial: A): Promise<A> {
    return reduce(fn, initial)(this);
  }
}
