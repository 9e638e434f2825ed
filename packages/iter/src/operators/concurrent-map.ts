import { platform } from "#platform";
import { checkCount, checkFunction, checkOptions } from "../engine/arguments/checks.js";
import {
  closedError,
  closeEarly,
  type Sink,
  type Source,
  type Transformer,
} from "../engine/protocol/protocol.js";
import { Queue } from "../engine/protocol/queue.js";
import { BufferedStage } from "../engine/stages/buffered-stage.js";
import { operator } from "../engine/stages/stage.js";
import { CallSignals } from "./call-signals.js";

/** Options of the concurrent maps. */
export interface ConcurrentOptions {
  /** The most calls in flight. The number of cores by default. */
  concurrency?: number;
}

/** `signal` aborts if the call is still running when another fails or the consumer stops. */
export type Task<T, U> = (item: T, index: number, signal: AbortSignal) => U;

/**
 * Runs several calls of `fn` at once, and gives the results in the order of the items. After a call fails
 * no more start, and its error follows the results before it.
 */
export function concurrentMap<T, U>(fn: Task<T, U>, options?: ConcurrentOptions): Transformer<T, Awaited<U>> {
  return concurrently("concurrentMap", true, fn, options);
}

/** As `concurrentMap`, but gives each result, or the first error, as soon as it is there. */
export function concurrentUnorderedMap<T, U>(
  fn: Task<T, U>,
  options?: ConcurrentOptions,
): Transformer<T, Awaited<U>> {
  return concurrently("concurrentUnorderedMap", false, fn, options);
}

function concurrently<T, U>(
  name: string,
  ordered: boolean,
  fn: Task<T, U>,
  options: ConcurrentOptions | undefined,
): Transformer<T, Awaited<U>> {
  const limit = checkConcurrent(name, fn, options);
  return operator((source, sink) => new ConcurrentStage(source, sink, fn, limit, ordered));
}

/** Checks the arguments of a concurrent step, and gives its concurrency. */
export function checkConcurrent(name: string, fn: unknown, options: ConcurrentOptions = {}): number {
  checkFunction(`${name}: the callback`, fn);
  checkOptions(name, options, ["concurrency"]);
  const { concurrency = platform.coreCount() } = options;
  checkCount(`${name}: concurrency`, concurrency, 1);
  return concurrency;
}

interface Call<U> {
  state: "running" | "done" | "failed";
  result: U | undefined;
}

class ConcurrentStage<T, U> extends BufferedStage<T, Awaited<U>> {
  /** The calls whose results are next to go out: in the order of starting, or else of finishing. */
  private readonly line = new Queue<Call<Awaited<U>>>();
  private readonly signals: CallSignals;
  private index = 0;
  private running = 0;
  /** Calls that have started and whose results have not reached the outlet. */
  private open = 0;
  private inputEnded = false;
  private inputFailure: { error: unknown; whole?: boolean } | undefined = undefined;
  private callFailure: { error: unknown } | undefined = undefined;

  constructor(
    source: Source<T>,
    sink: Sink<Awaited<U>>,
    private readonly fn: Task<T, U>,
    private readonly limit: number,
    private readonly ordered: boolean,
  ) {
    super(source, sink);
    this.signals = new CallSignals(fn.length >= 3);
  }

  protected accept(item: T): void {
    const { fn } = this;
    const call: Call<Awaited<U>> = { state: "running", result: undefined };
    const controller = this.signals.start();
    if (this.ordered) this.line.push(call);
    this.open++;
    this.running++;
    try {
      Promise.resolve(fn(item, this.index++, controller.signal)).then(
        (result) => {
          call.result = result;
          this.settle(call, "done", controller);
        },
        (error) => this.callFailed(call, error, controller),
      );
    } catch (error) {
      this.callFailed(call, error, controller);
    }
  }

  override end(): void {
    this.inputEnded = true;
    this.deliver();
  }

  /** The running calls are for items before the error, so they finish first. */
  override fail(error: unknown, whole?: boolean): void {
    this.inputFailure = { error, whole };
    this.end();
  }

  override cancel(reason: unknown): void {
    closeEarly(this.upstream);
    this.outlet.cancel(reason);
  }

  override close(): Promise<void> | undefined {
    const closing = super.close();
    if (this.running > 0) this.signals.abortAll(closedError());
    return closing;
  }

  /** Results that wait count against the limit, so that a slow consumer or item keeps memory flat. */
  protected override wantsInput(): boolean {
    return this.open + this.outlet.size < this.limit && !this.callFailure;
  }

  private callFailed(call: Call<Awaited<U>>, error: unknown, controller: AbortController): void {
    if (!this.callFailure) {
      this.callFailure = { error };
      closeEarly(this.upstream);
      this.signals.abortAll(error);
    }
    this.settle(call, "failed", controller);
  }

  private settle(call: Call<Awaited<U>>, state: "done" | "failed", controller: AbortController): void {
    call.state = state;
    this.running--;
    this.signals.finish(controller);
    if (!this.ordered) this.line.push(call);
    this.deliver();
    this.pull();
  }

  private deliver(): void {
    for (let call = this.line.peek(); call && call.state !== "running"; call = this.line.peek()) {
      if (call.state === "failed") {
        // The first failure in time, as an earlier item may have failed only through its signal.
        this.outlet.fail(this.callFailure?.error);
        return;
      }
      this.line.shift();
      this.open--;
      this.outlet.emit(call.result as Awaited<U>);
    }
    if (!this.inputEnded || this.open > 0) return;
    if (this.inputFailure) this.outlet.fail(this.inputFailure.error, this.inputFailure.whole);
    else this.outlet.end();
  }
}
