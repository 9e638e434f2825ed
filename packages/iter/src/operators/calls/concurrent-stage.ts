import { closeAll, closedError, closeEarly, type Sink, type Source } from "../../engine/protocol/protocol.js";
import { Queue } from "../../engine/protocol/queue.js";
import type { Awaitable } from "../../engine/protocol/thenable.js";
import { BufferedStage } from "../../engine/stages/buffered-stage.js";
import { Calls, SKIPPED } from "./calls.js";
import type { CallSettings, Task } from "./options.js";

interface Call<R> {
  state: "running" | "done" | "failed";
  result: R | typeof SKIPPED;
}

/** Keeps several calls in flight, and passes their results on in the order of starting or of finishing. */
export class ConcurrentStage<T, R> extends BufferedStage<T, R> {
  /** The calls whose results are next to go out. */
  private readonly line = new Queue<Call<R>>();
  private readonly calls: Calls<T, R>;
  private readonly limit: number;
  private readonly drains: boolean;
  private index = 0;
  private running = 0;
  /** Calls that have started and whose results have not reached the outlet. */
  private open = 0;
  private inputEnded = false;
  private inputFailure: { error: unknown; whole?: boolean } | undefined = undefined;
  private callFailure: { error: unknown } | undefined = undefined;

  constructor(
    source: Source<T>,
    sink: Sink<R>,
    fn: Task<T, Awaitable<R>>,
    settings: CallSettings<T>,
    private readonly ordered: boolean,
  ) {
    super(source, sink);
    this.calls = new Calls(fn, settings);
    this.limit = settings.concurrency;
    this.drains = settings.onError === "drain";
  }

  protected accept(item: T): void {
    // While the calls drain, the source is still open and may answer an earlier read.
    if (this.callFailure) return;
    const call: Call<R> = { state: "running", result: SKIPPED };
    const controller = this.calls.signals.start();
    if (this.ordered) this.line.push(call);
    this.open++;
    this.running++;
    try {
      this.calls.start(item, this.index++, controller.signal).then(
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
    this.outlet.close();
    return closeAll([this.upstream, { close: () => this.closeCalls() }]);
  }

  protected override wantsInput(): boolean {
    return this.hasRoom();
  }

  /** Results that wait count against the limit, so that a slow consumer or item keeps memory flat. */
  protected hasRoom(): boolean {
    return this.open + this.outlet.size < this.limit && !this.callFailure;
  }

  /** Whether items from elsewhere than the source are still to be started. */
  protected hasBacklog(): boolean {
    return false;
  }

  private closeCalls(): Promise<void> | undefined {
    if (this.running > 0) this.calls.abort(closedError());
    return this.calls.close();
  }

  private callFailed(call: Call<R>, error: unknown, controller: AbortController): void {
    if (!this.callFailure) {
      this.callFailure = { error };
      // Running calls may still need what the source holds, such as a connection.
      if (this.drains) this.calls.halt(error);
      else {
        closeEarly(this.upstream);
        this.calls.abort(error);
      }
    }
    this.settle(call, "failed", controller);
  }

  private settle(call: Call<R>, state: "done" | "failed", controller: AbortController): void {
    call.state = state;
    this.running--;
    this.calls.signals.finish(controller);
    // Without an order to keep, the results of draining calls go out before the error.
    if (!this.ordered && (state === "done" || !this.drains)) this.line.push(call);
    this.deliver();
    this.pull();
  }

  private deliver(): void {
    let call = this.line.peek();
    for (; call?.state === "done"; call = this.line.peek()) {
      this.line.shift();
      this.open--;
      if (call.result !== SKIPPED) this.outlet.emit(call.result);
    }
    if (this.callFailure) {
      // The first failure in time, as an earlier item may have failed only through its signal.
      if (this.drains ? this.running === 0 : call?.state === "failed") this.abort(this.callFailure.error);
    } else if (this.inputEnded && this.open === 0 && !this.hasBacklog()) {
      if (this.inputFailure) this.outlet.fail(this.inputFailure.error, this.inputFailure.whole);
      else this.outlet.end();
    }
  }
}
