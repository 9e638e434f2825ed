import { platform } from "#platform";
import {
  badArgument,
  checkCount,
  checkDelay,
  checkFunction,
  checkOptions,
} from "../../engine/arguments/checks.js";
import type { Rate } from "./rate-limit.js";
import { type RetryOptions, RetryPolicy } from "./retry-policy.js";

/** Options of every concurrent step. */
export interface ConcurrentOptions {
  /** The most calls in flight, counting results that wait for their turn. The number of cores by default. */
  concurrency?: number;
}

/** Options of `concurrentMap`, `concurrentUnorderedMap` and `expand`. */
export interface ConcurrentMapOptions<T = unknown> extends ConcurrentOptions {
  /** Calls the callback again for an item that failed. An item that waits counts against `concurrency`. */
  retry?: RetryOptions;
  /** At most `limit` calls start in any `per` milliseconds, retries included. Each pass counts its own calls. */
  rate?: Rate;
  /**
   * What happens when an item has failed for good. `"abort"`, the default, aborts the running calls and fails
   * the pipeline. `"drain"` starts no more calls or retries, and fails once the running calls have finished.
   * Their results come before the error, except those that `concurrentMap` would give after the failed item.
   * If the consumer stops, they are aborted as usual.
   * A function is told of the failure, and the item is skipped. If the function throws, the step aborts.
   */
  // biome-ignore lint/suspicious/noExplicitAny: as in Promise's catch
  onError?: "abort" | "drain" | ((error: any, item: T) => unknown);
}

/** `signal` aborts if the call is still running when another fails or the consumer stops. */
export type Task<T, U> = (item: T, index: number, signal: AbortSignal) => U;

/** The options of a concurrent step, checked and with their defaults. */
export interface CallSettings<T> {
  concurrency: number;
  retry: RetryPolicy | undefined;
  rate: Rate | undefined;
  onError: NonNullable<ConcurrentMapOptions<T>["onError"]>;
}

/** Checks the arguments of a concurrent step, which takes the `known` options. */
export function callSettings<T>(
  name: string,
  fn: unknown,
  options: ConcurrentMapOptions<T> = {},
  known = ["concurrency", "retry", "rate", "onError"],
): CallSettings<T> {
  checkFunction(`${name}: the callback`, fn);
  checkOptions(name, options, known);
  const { concurrency = platform.coreCount(), retry, rate, onError = "abort" } = options;
  checkCount(`${name}: concurrency`, concurrency, 1);
  if (onError !== "abort" && onError !== "drain" && typeof onError !== "function")
    throw badArgument(`${name}: onError`, '"abort", "drain" or a function', onError);
  return {
    concurrency,
    retry: retry === undefined ? undefined : new RetryPolicy(`${name}: retry`, retry),
    rate: rate === undefined ? undefined : checkRate(`${name}: rate`, rate),
    onError,
  };
}

function checkRate(owner: string, rate: Rate): Rate {
  checkOptions(owner, rate, ["limit", "per"]);
  const { limit, per } = rate;
  checkCount(`${owner}: limit`, limit, 1);
  checkDelay(`${owner}: per`, per);
  return { limit, per };
}
