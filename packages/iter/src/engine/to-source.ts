import { ArrayFlow } from "./array-flow.js";
import { createOneShotSource, createSource } from "./create-source.js";
import { describe } from "./describe.js";
import { AsyncIterableFlow, asIterator, IterableFlow } from "./iterable-flows.js";
import { type Flow, OPEN, type Sink, type Source } from "./protocol.js";
import type { Awaitable } from "./thenable.js";

/** Anything that `for await` can read. */
export type AnyIterable<T> = AsyncIterable<T> | Iterable<Awaitable<T>>;

/** Lets any iterable speak the protocol. Throws a TypeError for a value that is not iterable. */
export function toSource<T>(input: AnyIterable<T>): Source<T> {
  if (Array.isArray(input)) return createSource((sink) => new ArrayFlow<T>(input, sink));
  const candidate = Object(input) as Partial<Source<T> & Iterable<T>>;
  if (candidate[OPEN]) return input as Source<T>;
  let open: (sink: Sink<T>) => Flow;
  if (candidate[Symbol.asyncIterator])
    open = (sink) => new AsyncIterableFlow(input as AsyncIterable<T>, sink);
  else if (candidate[Symbol.iterator]) open = (sink) => new IterableFlow(input as Iterable<T>, sink);
  else
    throw new TypeError(`Expected an iterable, an async iterable or a stream, but got ${describe(input)}.`);
  return asIterator(candidate) ? createOneShotSource("iterator", open) : createSource(open);
}
