import { resultToSource } from "../engine/adapters/promised-source.js";
import type { AnyIterable } from "../engine/adapters/to-source.js";
import {
  closeAll,
  closedError,
  closeEarly,
  type Flow,
  OPEN,
  type Sink,
  type Source,
  type Transformer,
} from "../engine/protocol/protocol.js";
import { Queue } from "../engine/protocol/queue.js";
import type { Awaitable } from "../engine/protocol/thenable.js";
import { BufferedStage } from "../engine/stages/buffered-stage.js";
import { operator } from "../engine/stages/stage.js";
import { CallSignals } from "./calls/call-signals.js";
import { type ConcurrentOptions, callSettings, type Task } from "./calls/options.js";

export type ExpandTask<T, U> = Task<T, Awaitable<AnyIterable<U>>>;

/**
 * As `flatMap`, but reads several of the iterables at once, and gives their items as they come. An error of
 * one closes the others. When the source fails, those that have started finish first.
 */
export function concurrentFlatMap<T, U>(
  fn: ExpandTask<T, U>,
  options?: ConcurrentOptions,
): Transformer<T, U> {
  const { concurrency } = callSettings("concurrentFlatMap", fn, options, ["concurrency"]);
  return operator((source, sink) => new ConcurrentFlatStage(source, sink, fn, concurrency));
}

class ConcurrentFlatStage<T, U> extends BufferedStage<T, U> {
  /** An inner flow counts against the limit until it is released. */
  private readonly inners = new Set<Flow>();
  private readonly paused = new Queue<Flow>();
  private readonly signals: CallSignals;
  private index = 0;
  private ending: (() => void) | undefined = undefined;

  constructor(
    source: Source<T>,
    sink: Sink<U>,
    private readonly fn: ExpandTask<T, U>,
    private readonly limit: number,
  ) {
    super(source, sink);
    this.signals = new CallSignals(fn.length >= 3);
  }

  protected accept(item: T): void {
    const { fn } = this;
    const controller = this.signals.start();
    try {
      const inner: Flow = resultToSource(fn(item, this.index++, controller.signal))[OPEN]({
        chainDepth: this.chainDepth,
        push: (value) => this.pass(value, inner),
        end: () => this.innerEnded(inner, controller),
        fail: (error, whole) => {
          this.signals.finish(controller);
          this.stop(error).fail(error, whole && this.inners.size === 1);
        },
        cancel: (reason) => this.cancel(reason),
      });
      this.inners.add(inner);
      if (this.outlet.ended) closeEarly(inner);
      else inner.resume();
    } catch (error) {
      this.stop(error).fail(error);
    }
  }

  override end(): void {
    this.endWith(() => this.outlet.end());
  }

  override fail(error: unknown, whole?: boolean): void {
    this.endWith(() => this.outlet.fail(error, whole));
  }

  override cancel(reason: unknown): void {
    this.stop(reason).cancel(reason);
  }

  override resume(): void {
    this.outlet.resume();
    this.pump();
  }

  override close(): Promise<void> | undefined {
    this.outlet.close();
    if (this.inners.size > 0) this.signals.abortAll(closedError());
    return closeAll([...this.inners, this.upstream]);
  }

  protected override wantsInput(): boolean {
    return this.inners.size < this.limit && !this.ending;
  }

  private pass(value: U, inner: Flow): boolean {
    const wanted = this.outlet.emit(value);
    if (wanted && this.paused.size === 0) return true;
    // Those that wait go first, and none may be resumed from inside a push.
    this.paused.push(inner);
    if (wanted) void Promise.resolve().then(() => this.pump());
    return false;
  }

  private pump(): void {
    this.pull();
    for (let turns = this.paused.size; turns > 0 && this.outlet.ready; turns--) this.paused.shift().resume();
  }

  private innerEnded(inner: Flow, controller: AbortController): void {
    this.signals.finish(controller);
    const release = () => {
      this.inners.delete(inner);
      if (this.inners.size === 0) this.ending?.();
      this.pull();
    };
    const closing = inner.close();
    if (closing) closing.then(release, (error) => this.stop(error).fail(error));
    else release();
  }

  private endWith(ending: () => void): void {
    this.ending = ending;
    if (this.inners.size === 0) ending();
  }

  /** Closes every input, and gives the outlet for the caller to end. */
  private stop(reason: unknown) {
    for (const flow of [this.upstream, ...this.inners]) closeEarly(flow);
    this.signals.abortAll(reason);
    return this.outlet;
  }
}
