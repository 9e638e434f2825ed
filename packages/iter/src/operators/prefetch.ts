import { checkCount } from "../engine/arguments/checks.js";
import type { Sink, Source, Transformer } from "../engine/protocol/protocol.js";
import { Queue } from "../engine/protocol/queue.js";
import { nextTurn } from "../engine/protocol/turns.js";
import { BufferedStage } from "../engine/stages/buffered-stage.js";
import { selector } from "../engine/stages/stage.js";

/** Reads up to `count` items ahead of the consumer, from its first read on. */
export function prefetch<T>(count: number): Transformer<T, T> {
  checkCount("prefetch: the count", count, 1);
  return selector((source, sink) => new PrefetchStage(source, sink, count));
}

/**
 * An item is held until the event loop goes round, or no more fit. By then the source has started on the
 * next, and so works while the consumer does, even one that never waits.
 */
class PrefetchStage<T> extends BufferedStage<T, T> {
  private readonly held = new Queue<T>();
  private ending: (() => void) | undefined = undefined;
  private due: "now" | "next turn" | undefined = undefined;
  private delivering = false;

  constructor(
    source: Source<T>,
    sink: Sink<T>,
    private readonly limit: number,
  ) {
    super(source, sink);
  }

  protected accept(item: T): void {
    this.held.push(item);
    if (this.delivering || !this.outlet.ready || this.due === "now") return;
    if (this.held.size >= this.limit) {
      this.due = "now";
      // Not from here: making room resumes the input, which is not allowed inside its push.
      void Promise.resolve().then(() => this.deliver());
    } else if (!this.due) {
      this.due = "next turn";
      nextTurn(() => this.deliver());
    }
  }

  override end(): void {
    this.endWith(() => this.outlet.end());
  }

  override fail(error: unknown, whole?: boolean): void {
    this.endWith(() => this.outlet.fail(error, whole));
  }

  override resume(): void {
    this.outlet.resume();
    this.deliver();
  }

  override close(): Promise<void> | undefined {
    this.held.clear();
    return super.close();
  }

  protected override wantsInput(): boolean {
    return this.held.size < this.limit && !this.ending;
  }

  private endWith(ending: () => void): void {
    this.ending ??= ending;
    if (this.held.size === 0 && !this.delivering) this.ending();
    else if (!this.delivering) void Promise.resolve().then(() => this.deliver());
  }

  private deliver(): void {
    this.due = undefined;
    this.delivering = true;
    this.pull();
    while (this.outlet.ready && this.held.size > 0) {
      const item = this.held.shift();
      this.pull();
      this.outlet.emit(item);
    }
    this.delivering = false;
    if (this.held.size === 0) this.ending?.();
  }
}
