import { platform } from "#platform";
import { createOneShotSource, createSource } from "./create-source.js";
import { isIterator } from "./iterator.js";
import { depthBelow, type Flow, type Sink, type Source } from "./protocol.js";

type Open<T> = (sink: Sink<T>) => Flow;

/**
 * Makes an async iterable from a function that opens one pass over it. Whoever wakes the flow, its sink is
 * called in the reader's AsyncLocalStorage context.
 */
export function createWakeableSource<T>(open: Open<T>): Source<T> {
  return createSource(inReaderContext(open));
}

/** As `createSource`, for a source that can be read once. A second pass fails, and names `what` was read. */
export function createWakeableOneShotSource<T>(what: string, open: Open<T>): Source<T> {
  return createOneShotSource(what, inReaderContext(open));
}

/**
 * For a flow that is woken by others: a writer, an event, another reader. Its callbacks would run in their
 * AsyncLocalStorage context, where after an `await` they run in the reader's.
 */
export function inReaderContext<T>(open: Open<T>): Open<T> {
  // An iterator only settles promises, which keep the context by themselves.
  return (sink) => (isIterator(sink) ? open(sink) : new ContextFlow(open, sink));
}

class ContextFlow<T> implements Sink<T>, Flow {
  readonly chainDepth: number;
  private readonly flow: Flow;
  private context = platform.captureContext();
  /** True inside `resume`, where the context is the reader's already. */
  private resuming = false;
  private waiting = false;

  constructor(
    open: Open<T>,
    private readonly sink: Sink<T>,
  ) {
    this.chainDepth = depthBelow(sink);
    this.flow = open(this);
  }

  get borrows(): boolean {
    return this.sink.borrows === true;
  }

  push(item: T): boolean {
    const { sink } = this;
    this.waiting = this.resuming ? sink.push(item) : this.context.runInAsyncScope(sink.push, sink, item);
    return this.waiting;
  }

  end(): void {
    this.tell(() => this.sink.end());
  }

  fail(error: unknown, whole?: boolean): void {
    this.tell(() => this.sink.fail(error, whole));
  }

  cancel(reason: unknown): void {
    this.tell(() => this.sink.cancel?.(reason));
  }

  resume(): void {
    this.resuming = this.waiting = true;
    this.flow.resume();
    this.resuming = false;
    // Anew for each wait, as the calls of an iterator's `next` can come from different contexts.
    if (this.waiting) this.context = platform.captureContext();
  }

  close(): Promise<void> | undefined {
    return this.flow.close();
  }

  private tell(say: () => void): void {
    if (this.resuming) say();
    else this.context.runInAsyncScope(say);
  }
}
