import { checkDelay } from "../engine/arguments/checks.js";
import type { Sink, Source, Transformer } from "../engine/protocol/protocol.js";
import { Stage, selector } from "../engine/stages/stage.js";

/** Fails with a TimeoutError if the source takes over `ms` for an item. The consumer's time does not count. */
export function timeout<T>(ms: number): Transformer<T, T> {
  checkDelay("timeout: the limit", ms);
  // The stack of a timer would not show which of a program's timeouts has run out.
  const caller = new Error();
  return selector((source, sink) => new TimeoutStage(source, sink, ms, caller));
}

class TimeoutStage<T> extends Stage<T, T> {
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;
  private waiting = false;
  private checkScheduled = false;
  private count = 0;

  constructor(
    source: Source<T>,
    sink: Sink<T>,
    private readonly ms: number,
    private readonly caller: Error,
  ) {
    super(source, sink);
  }

  push(item: T): boolean {
    this.stopWaiting();
    this.count++;
    if (!this.sink.push(item)) return false;
    this.waiting = true;
    if (!this.checkScheduled) this.watchLater();
    return true;
  }

  override end(): void {
    this.stopWaiting();
    super.end();
  }

  override fail(error: unknown, whole?: boolean): void {
    this.stopWaiting();
    super.fail(error, whole);
  }

  override resume(): void {
    this.waiting = true;
    super.resume();
    this.watch();
  }

  override close(): Promise<void> | undefined {
    this.stopWaiting();
    return super.close();
  }

  /** By the next microtask a batch has run through, so its items share one timer. */
  private watchLater(): void {
    this.checkScheduled = true;
    void Promise.resolve().then(() => {
      this.checkScheduled = false;
      this.watch();
    });
  }

  private watch(): void {
    if (!this.waiting || this.closed) return;
    this.timer ??= setTimeout(() => {
      const message = `Timed out after ${this.ms} ms of waiting for item ${this.count + 1}.`;
      const stack = `TimeoutError: ${message}\n${this.caller.stack?.replace(/^Error:? ?\n/, "") ?? ""}`;
      const error = new DOMException(message, "TimeoutError");
      this.abort(Object.defineProperty(error, "stack", { value: stack, writable: true, configurable: true }));
    }, this.ms);
  }

  private stopWaiting(): void {
    this.waiting = false;
    if (this.timer !== undefined) clearTimeout(this.timer);
    this.timer = undefined;
  }
}
