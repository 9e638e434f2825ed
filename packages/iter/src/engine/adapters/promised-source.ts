import { createSource, failedFlow } from "../protocol/create-source.js";
import { CLOSED_SINK, closeEarly, type Flow, OPEN, type Sink, type Source } from "../protocol/protocol.js";
import { type Awaitable, isPromisedIterable } from "../protocol/thenable.js";
import { type AnyIterable, toSource } from "./to-source.js";

/** As `toSource`, for what a callback returns: an iterable or a promise of one. */
export function resultToSource<T>(result: Awaitable<AnyIterable<T>>): Source<T> {
  return isPromisedIterable(result) ? promisedSource(result) : toSource(result);
}

function promisedSource<T>(promise: PromiseLike<AnyIterable<T>>): Source<T> {
  return createSource((sink) => new PromisedFlow(promise, sink));
}

/** An iterable that arrives after the flow was closed, such as the body of a late response, is released. */
class PromisedFlow<T> implements Flow {
  private flow: Flow | undefined = undefined;
  private wanted = false;

  constructor(
    promise: PromiseLike<AnyIterable<T>>,
    private sink: Sink<T>,
  ) {
    Promise.resolve(promise)
      .then(toSource)
      .then(
        (source) => this.arrive(source[OPEN](this.sink)),
        (error) => this.arrive(failedFlow(this.sink, error)),
      );
  }

  resume(): void {
    this.wanted = true;
    this.flow?.resume();
  }

  close(): Promise<void> | undefined {
    this.sink = CLOSED_SINK;
    return this.flow?.close();
  }

  private arrive(flow: Flow): void {
    this.flow = flow;
    if (this.sink === CLOSED_SINK) closeEarly(flow);
    else if (this.wanted) flow.resume();
  }
}
