import { type Flow, OPEN, type Sink, type Source } from "./protocol.js";
import { Queue } from "./queue.js";

type Result<T> = IteratorResult<T, undefined>;
type Resolve<T> = (result: Result<T> | Promise<Result<T>>) => void;

/** Whether a sink is a `FlowIterator`, of this copy of the package or of another. */
export function isIterator<T>(sink: Sink<T>): sink is FlowIterator<T> {
  return Symbol.asyncIterator in sink && "return" in sink;
}

/** Serves a flow to `for await`, one item for each `next()`. `return()` does not wait for a pending read. */
export class FlowIterator<T> implements AsyncIterableIterator<T>, Sink<T> {
  private readonly flow: Flow;
  private readonly waiting = new Queue<Resolve<T>>();
  /** What the flow gave during `resume`, which then needs no pending promise. */
  private immediate: Promise<Result<T>> | undefined = undefined;
  private finished = false;
  /** An error that came between two reads, kept for the next. */
  private cancelled: { reason: unknown; closing: Promise<void> } | undefined = undefined;

  constructor(source: Source<T>) {
    this.flow = source[OPEN](this);
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<Result<T>> {
    if (this.finished) return this.afterEnd();
    if (this.waiting.size === 0) {
      this.flow.resume();
      const result = this.immediate;
      this.immediate = undefined;
      if (result !== undefined) return result;
      if (this.finished) return this.afterEnd();
    }
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  async return(): Promise<Result<T>> {
    this.cancelled = undefined;
    if (!this.finished) await this.finish();
    return done();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.return();
  }

  cancel(reason: unknown): void {
    if (this.finished) return;
    if (this.waiting.size > 0) this.fail(reason);
    else this.cancelled = { reason, closing: this.finish().catch(() => {}) };
  }

  push(value: T): boolean {
    if (this.waiting.size === 0) {
      this.immediate = Promise.resolve({ done: false, value });
      return false;
    }
    this.waiting.shift()({ done: false, value });
    return this.waiting.size > 0;
  }

  end(): void {
    this.answerLast(() => this.finish().then(done));
  }

  fail(error: unknown): void {
    // The first error wins over one from the clean-up.
    const rethrow = () => Promise.reject(error);
    this.answerLast(() => this.finish().then(rethrow, rethrow));
  }

  private async afterEnd(): Promise<Result<T>> {
    const { cancelled } = this;
    this.cancelled = undefined;
    if (!cancelled) return done();
    await cancelled.closing;
    throw cancelled.reason;
  }

  private answerLast(outcome: () => Promise<Result<T>>): void {
    if (this.waiting.size > 0) this.waiting.shift()(outcome());
    else this.immediate = outcome();
  }

  private async finish(): Promise<void> {
    this.finished = true;
    while (this.waiting.size > 0) this.waiting.shift()(done());
    await this.flow.close();
  }
}

function done(): IteratorReturnResult<undefined> {
  return { done: true, value: undefined };
}
