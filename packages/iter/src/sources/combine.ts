import type { AnyIterable, ItemOf } from "../engine/adapters/to-source.js";
import { Enumerable } from "../enumerable.js";

/** The items of all sources as they come. The first error closes them all. */
export function merge<S extends AnyIterable<unknown>[]>(...sources: S): Enumerable<ItemOf<S[number]>> {
  return new Enumerable<never>([]).merge(...sources);
}

/** Pairs of the next items of `a` and `b`. When either ends or fails, both are closed. */
export function zip<A, B>(a: AnyIterable<A>, b: AnyIterable<B>): Enumerable<[A, B]> {
  return new Enumerable(a).zip(b);
}

/** Keeps the items of `source`, and its error if it fails, and replays them to every reader. */
export function cache<T>(source: AnyIterable<T>): Enumerable<T> {
  return new Enumerable(source).cache();
}
