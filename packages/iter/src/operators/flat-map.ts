import { ArrayFlow } from "../engine/adapters/array-flow.js";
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
import { pushRun, type Run, type RunSink } from "../engine/protocol/run.js";
import type { Awaitable } from "../engine/protocol/thenable.js";
import { Pace } from "../engine/protocol/turns.js";
import { operator, Stage } from "../engine/stages/stage.js";

export type Expand<T, U> = (item: T, index: number) => Awaitable<AnyIterable<U>>;

/** Replaces each item with the items of the iterable that `fn` returns, which may be endless. */
export function flatMap<T, U>(fn: Expand<T, U>): Transformer<T, U> {
  checkFunction("flatMap: the callback", fn);
  return operator((source, sink) => new FlatMapStage(source, sink, fn));
}

/** The callback of a `flatMap` whose items are the iterables. */
export const itself = <T>(items: AnyIterable<T>): AnyIterable<T> => items;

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
    this.innerSink = new InnerSink(this, sink);
  }

  get readsItems(): boolean {
    return (this.fn as unknown) === itself;
  }

  push(item: T): boolean {
    const { fn } = this;
    try {
      const items = fn(item, this.index++);
      this.inner = Array.isArray(items)
        ? new ArrayFlow<U>(items, this.innerSink)
        : resultToSource(items)[OPEN](this.innerSink);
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

  innerFailed(error: unknown, whole: boolean | undefined): void {
    closeEarly(this.upstream);
    this.sink.fail(error, whole);
  }

  innerEnded(): void {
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

class InnerSink<U> implements RunSink<U> {
  readonly chainDepth: number;
  readonly sharedPace = Pace.quick();
  private readonly target: Sink<U>;

  constructor(
    private readonly stage: Pick<
      FlatMapStage<never, U>,
      "chainDepth" | "innerEnded" | "innerFailed" | "cancel"
    >,
    sink: Sink<U>,
  ) {
    this.chainDepth = stage.chainDepth;
    // Items skip the levels of a nest, which would only hand them on.
    this.target = sink instanceof InnerSink ? sink.target : sink;
  }

  get readsItems(): boolean {
    return this.target.readsItems === true;
  }

  push(item: U): boolean {
    return this.target.push(item);
  }

  pushRun(run: Run<U>): boolean {
    return pushRun(run, this.target);
  }

  end(): void {
    this.stage.innerEnded();
  }

  fail(error: unknown, whole?: boolean): void {
    this.stage.innerFailed(error, whole);
  }

  cancel(reason: unknown): void {
    this.stage.cancel(reason);
  }
}
