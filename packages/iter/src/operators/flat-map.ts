import { resultToSource } from "../engine/adapters/promised-source.js";
import type { AnyIterable } from "../engine/adapters/to-source.js";
import { checkFunction } from "../engine/arguments/checks.js";
import {
  closeAll,
  closeEarly,
  type Flow,
  OPEN,
  type Sink,
  type Source,
  type Transformer,
} from "../engine/protocol/protocol.js";
import { pushRun, type RunSink } from "../engine/protocol/run.js";
import type { Awaitable } from "../engine/protocol/thenable.js";
import { operator, Stage } from "../engine/stages/stage.js";

export type Expand<T, U> = (item: T, index: number) => Awaitable<AnyIterable<U>>;

/** Replaces each item with the items of the iterable that `fn` returns, which may be endless. */
export function flatMap<T, U>(fn: Expand<T, U>): Transformer<T, U> {
  checkFunction("flatMap: the callback", fn);
  return operator((source, sink) => new FlatMapStage(source, sink, fn));
}

class FlatMapStage<T, U> extends Stage<T, U> {
  private index = 0;
  private inner: Flow | undefined = undefined;
  /** True inside `push`, where the outer flow goes on by the return value and must not be resumed. */
  private pushing = false;
  private readonly innerSink: RunSink<U>;

  constructor(
    source: Source<T>,
    sink: Sink<U>,
    private readonly fn: Expand<T, U>,
  ) {
    super(source, sink);
    this.innerSink = {
      push: (item) => sink.push(item),
      pushRun: (run) => pushRun(run, sink),
      end: () => this.innerEnded(),
      fail: (error) => this.abort(error),
      cancel: (reason) => this.cancel(reason),
    };
  }

  push(item: T): boolean {
    const { fn } = this;
    try {
      this.inner = resultToSource(fn(item, this.index++))[OPEN](this.innerSink);
    } catch (error) {
      return this.abort(error);
    }
    if (this.closed) {
      closeEarly(this.inner);
      return false;
    }
    this.pushing = true;
    this.inner.resume();
    this.pushing = false;
    return this.inner === undefined;
  }

  override resume(): void {
    (this.inner ?? this.upstream).resume();
  }

  override close(): Promise<void> | undefined {
    return closeAll([this.inner, { close: () => super.close() }]);
  }

  private innerEnded(): void {
    const closing = this.inner?.close();
    if (closing) {
      this.after(closing, () => {
        this.inner = undefined;
        return true;
      });
      return;
    }
    this.inner = undefined;
    if (!this.pushing) this.upstream.resume();
  }
}
