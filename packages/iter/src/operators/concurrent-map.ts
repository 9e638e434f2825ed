import type { Transformer } from "../engine/protocol/protocol.js";
import { operator } from "../engine/stages/stage.js";
import { ConcurrentStage } from "./calls/concurrent-stage.js";
import { type ConcurrentMapOptions, callSettings, type Task } from "./calls/options.js";

/**
 * Runs several calls of `fn` at once, and gives the results in the order of the items. After a call fails
 * no more start, and its error follows the results before it. A `$` that `fn` returns is ended when the
 * call's signal would abort.
 */
export function concurrentMap<T, U>(
  fn: Task<T, U>,
  options?: ConcurrentMapOptions<T>,
): Transformer<T, Awaited<U>> {
  return concurrently("concurrentMap", true, fn, options);
}

/** As `concurrentMap`, but gives each result, or the first error, as soon as it is there. */
export function concurrentUnorderedMap<T, U>(
  fn: Task<T, U>,
  options?: ConcurrentMapOptions<T>,
): Transformer<T, Awaited<U>> {
  return concurrently("concurrentUnorderedMap", false, fn, options);
}

function concurrently<T, U>(
  name: string,
  ordered: boolean,
  fn: Task<T, U>,
  options: ConcurrentMapOptions<T> | undefined,
): Transformer<T, Awaited<U>> {
  const settings = callSettings(name, fn, options);
  return operator(
    (source, sink) => new ConcurrentStage(source, sink, fn as Task<T, Awaited<U>>, settings, ordered),
  );
}
