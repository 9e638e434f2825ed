import { resultToSource } from "../engine/adapters/promised-source.js";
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
import type { RunSink } from "../engine/protocol/run.js";
import { Pace } from "../engine/protocol/turns.js";
import { BufferedStage } from "../engine/stages/buffered-stage.js";
import { operator } from "../engine/stages/stage.js";
import type { Expand } from "./flat-map.js";

/**
 * As `flatMap`, but a new item closes the iterable of the one before. `fn` is called once that has closed, so an old server
 * has freed its port. Of the items that arrive during the wait, only the newest is used.
 */
export function switchMap<T, U>(fn: Expand<T, U>): Transformer<T, U> {
  checkFunction("switchMap: the callback", fn);
  return operator((source, sink) => new SwitchStage(source, sink, fn));
}

class SwitchStage<T, U> extends BufferedStage<T, U> {
  private index = 0;
  private inner: Flow | undefined = undefined;
  private innerPaused = false;
  private inputEnded = false;
  /** The clean-up of the previous inner flow, until it has succeeded. */
  private closing: Promise<void> | undefined = undefined;
  /** The newest item, while it waits for that clean-up. */
  private next: { item: T; index: number } | undefined = undefined;
  /** Whether the flow that is being cleaned up ended by itself. */
  private finishing = false;
  private readonly innerSink: Sink<U> & Partial<RunSink<U>> = {
    chainDepth: this.chainDepth,
    // An array that stopped for the event loop would be cut off by the next item. The outlet stops both.
    sharedPace: Pace.never(),
    push: (item) => {
      const { inner } = this;
      const wanted = this.outlet.emit(item);
      if (inner === this.inner) this.innerPaused = !wanted;
      else this.pullInner();
      return wanted;
    },
    end: () => {
      this.closeInner();
      this.finishing = this.closing !== undefined;
      if (this.inputEnded) this.outlet.end();
    },
    fail: (error, whole) => this.abort(error, whole),
    cancel: (reason) => this.abort(reason),
  };

  constructor(
    source: Source<T>,
    sink: Sink<U>,
    private readonly fn: Expand<T, U>,
  ) {
    super(source, sink);
  }

  protected accept(item: T): void {
    const index = this.index++;
    this.closeInner();
    if (this.closing) this.next = { item, index };
    else this.openInner(item, index);
  }

  override end(): void {
    this.inputEnded = true;
    if (!this.inner && !this.next) this.outlet.end();
  }

  override fail(error: unknown, whole?: boolean): void {
    this.abort(error, whole && !this.inner && !this.next);
  }

  override resume(): void {
    this.outlet.resume();
    this.pullInner();
    this.pull();
  }

  override close(): Promise<void> | undefined {
    this.outlet.close();
    this.closeInner();
    return closeAll([{ close: () => this.closing }, this.upstream]);
  }

  /** After an iterable has ended by itself, the items that follow wait their turn, and none is skipped. */
  protected override wantsInput(): boolean {
    return this.outlet.ready && !this.finishing;
  }

  protected override abort(error: unknown, whole?: boolean): void {
    this.closeInner();
    closeEarly(this.upstream);
    this.outlet.fail(error, whole);
  }

  private openInner(item: T, index: number): void {
    const { fn } = this;
    try {
      this.inner = resultToSource(fn(item, index))[OPEN](this.innerSink);
    } catch (error) {
      this.abort(error);
      return;
    }
    this.innerPaused = true;
    if (this.outlet.ended) this.closeInner();
    else this.pullInner();
  }

  private pullInner(): void {
    if (!this.innerPaused || !this.outlet.ready) return;
    this.innerPaused = false;
    this.inner?.resume();
  }

  private closeInner(): void {
    const closing = this.inner?.close();
    this.inner = undefined;
    if (!closing) return;
    this.closing = closing;
    closing.then(
      () => this.innerClosed(),
      (error) => this.abort(error),
    );
  }

  private innerClosed(): void {
    const { next } = this;
    this.closing = this.next = undefined;
    this.finishing = false;
    if (next && !this.outlet.ended) this.openInner(next.item, next.index);
    this.pull();
  }
}
