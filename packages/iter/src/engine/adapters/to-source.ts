import { describe } from "../arguments/describe.js";
import { inReaderContext } from "../protocol/context.js";
import { createOneShotSource, createSource } from "../protocol/create-source.js";
import { type Flow, OPEN, type Sink, type Source } from "../protocol/protocol.js";
import type { Awaitable } from "../protocol/thenable.js";
import { ArrayFlow } from "./array-flow.js";
import { AsyncIterableFlow, asIterator, IterableFlow } from "./iterable-flows.js";
import { isNodeReadable, NodeStreamFlow } from "./node-stream-flow.js";
import { iterateWebStream, type WebReadable } from "./web-stream.js";

/** Anything that `for await` can read, Node and web streams included. */
export type AnyIterable<T> = AsyncIterable<T> | Iterable<Awaitable<T>> | WebReadable<T>;

/** The type of the items that an iterable gives. */
export type ItemOf<I> =
  I extends AsyncIterable<infer T>
    ? T
    : I extends ReadableStream<infer T>
      ? T
      : I extends Iterable<infer T>
        ? Awaited<T>
        : never;

/** A stream or async generator has one source however often it is wrapped, so that any second pass is noticed. */
const oneShotSources = new WeakMap<object, Source<unknown>>();

/** Lets any iterable speak the protocol. Throws a TypeError for a value that is not iterable. */
export function toSource<T>(input: AnyIterable<T>): Source<T> {
  if (Array.isArray(input)) return createSource((sink) => new ArrayFlow<T>(input, sink));
  const candidate = Object(input) as Partial<Source<T> & Iterable<T> & ReadableStream<T>>;
  if (candidate[OPEN]) return input as Source<T>;
  if (candidate.getReader || isNodeReadable(candidate)) return oneShotSource(candidate, "stream", openStream);
  if ((candidate as Record<symbol, unknown>)[Symbol.toStringTag] === "AsyncGenerator")
    return oneShotSource(candidate, "generator", openGenerator);
  let open: (sink: Sink<T>) => Flow;
  if (candidate[Symbol.asyncIterator])
    open = (sink) => new AsyncIterableFlow(input as AsyncIterable<T>, sink);
  else if (candidate[Symbol.iterator]) open = (sink) => new IterableFlow(input as Iterable<T>, sink);
  else
    throw new TypeError(`Expected an iterable, an async iterable or a stream, but got ${describe(input)}.`);
  return asIterator(candidate) ? createOneShotSource("iterator", open) : createSource(open);
}

export function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return Symbol.asyncIterator in Object(value);
}

type Open = (sink: Sink<unknown>) => Flow;

function oneShotSource<T>(input: object, what: string, prepare: (input: object) => Open): Source<T> {
  let source = oneShotSources.get(input);
  if (!source) {
    source = createOneShotSource(what, prepare(input));
    oneShotSources.set(input, source);
  }
  return source as Source<T>;
}

function openStream(stream: object): Open {
  if (isNodeReadable(stream)) return inReaderContext(NodeStreamFlow.prepare(stream));
  return (sink) => new AsyncIterableFlow(iterateWebStream(stream as ReadableStream), sink);
}

function openGenerator(generator: object): Open {
  return (sink) => new AsyncIterableFlow(generator as AsyncIterable<unknown>, sink);
}
