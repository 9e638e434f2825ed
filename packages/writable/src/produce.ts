import { Enumerable } from "@procflow/iter";
import { createSource, describe, type Flow, OPEN, type Sink } from "@procflow/iter/engine";
import { resolveOptions, type WritableOptions } from "./options.js";
import { channelOf, WritableIterable } from "./writable-iterable.js";

/**
 * Reads what `producer` writes. It starts at the first read, anew for each pass. When it returns the
 * items end; when it throws, the reader gets the error after the items. An error that it throws after
 * the reader has left, such as the abort of `writable.signal`, is dropped.
 */
export function produce<T>(
  producer: (writable: WritableIterable<T>) => unknown,
  options?: WritableOptions,
): Enumerable<T> {
  if (typeof producer !== "function")
    throw new TypeError(`produce() needs a function, but got ${describe(producer)}.`);
  return fillOnDemand(async (writable) => {
    await producer(writable);
    channelOf(writable).finish();
  }, options);
}

/** Gives each pass a queue of its own, and calls `fill` when the pass first asks for an item. */
export function fillOnDemand<T>(
  fill: (writable: WritableIterable<T>) => Promise<void>,
  options: WritableOptions | undefined,
): Enumerable<T> {
  const resolved = resolveOptions(options);
  return new Enumerable(createSource(open));

  function open(sink: Sink<T>): Flow {
    const writable = new WritableIterable<T>(resolved);
    const flow = writable[OPEN](sink);
    let started = false;
    return {
      resume() {
        flow.resume();
        if (started) return;
        started = true;
        fill(writable).catch((error) => channelOf(writable).finish({ error }));
      },
      close: () => flow.close(),
    };
  }
}
