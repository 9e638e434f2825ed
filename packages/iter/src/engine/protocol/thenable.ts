import type { Sink } from "./protocol.js";

/** A value, or a promise of it. */
export type Awaitable<T> = T | PromiseLike<T>;

/**
 * Whether a callback's result has to be awaited. The hottest loops test `typeof` before they call this,
 * as a call to an import keeps V8 from hoisting checks out of a loop.
 */
export function isThenable<T>(value: Awaitable<T>): value is PromiseLike<T> {
  return typeof value === "object" && value !== null && typeof (value as PromiseLike<T>).then === "function";
}

/** Whether to await what stands in the place of an iterable. A command is both, and is then meant to be read. */
export function isPromisedIterable<T>(value: Awaitable<T>): value is PromiseLike<T> {
  return isThenable(value) && !(Symbol.asyncIterator in value);
}

/** Whether a thenable item goes to `sink` as it is, to be read there. */
export function isReadBy(sink: Sink<never>, item: PromiseLike<unknown>): boolean {
  return sink.readsItems === true && !isPromisedIterable(item);
}

/** Applies `fn` to a value at once, or to a promised one when it is there. */
export function andThen<T, U>(value: Awaitable<T>, fn: (value: T) => U): Awaitable<U> {
  return isThenable(value) ? Promise.resolve(value).then(fn) : fn(value);
}
