/** A value, or a promise of it. */
export type Awaitable<T> = T | PromiseLike<T>;

/** Whether a callback's result has to be awaited. */
export function isThenable<T>(value: Awaitable<T>): value is PromiseLike<T> {
  return typeof value === "object" && value !== null && typeof (value as PromiseLike<T>).then === "function";
}
