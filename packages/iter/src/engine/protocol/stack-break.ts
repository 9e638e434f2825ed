import { CLOSED_SINK, type Flow, type Sink } from "./protocol.js";

/** Each step takes a few frames of the stack on the way up, and a few more on the way down. */
export const MAX_CHAIN_DEPTH = 200;

/** Passes every call on from a fresh stack, so that steps can be nested without limit. */
export class StackBreak<T> implements Sink<T>, Flow {
  private flow!: Flow;
  private closing: Promise<void> | undefined = undefined;

  constructor(
    open: (sink: Sink<T>) => Flow,
    private sink: Sink<T>,
  ) {
    void later(() => {
      this.flow = open(this);
    });
  }

  push(item: T): boolean {
    void later(() => this.sink.push(item) && !this.closing && this.flow.resume());
    return false;
  }

  end(): void {
    void later(() => this.sink.end());
  }

  fail(error: unknown, whole?: boolean): void {
    void later(() => this.sink.fail(error, whole));
  }

  cancel(reason: unknown): void {
    void later(() => this.sink.cancel?.(reason));
  }

  resume(): void {
    void later(() => this.closing || this.flow.resume());
  }

  close(): Promise<void> {
    this.sink = CLOSED_SINK;
    this.closing ??= later(() => this.flow.close());
    return this.closing;
  }
}

function later<R>(call: () => R | Promise<R>): Promise<R> {
  return Promise.resolve().then(call);
}
