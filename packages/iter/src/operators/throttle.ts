import { checkDelay } from "../engine/arguments/checks.js";
import type { Sink, Source, Transformer } from "../engine/protocol/protocol.js";
import { Stage, selector } from "../engine/stages/stage.js";

/** Keeps items at least `ms` apart, and drops none. The first goes on at once. */
export function throttle<T>(ms: number): Transformer<T, T> {
  checkDelay("throttle: the gap", ms);
  return selector((source, sink) => new ThrottleStage(source, sink, ms));
}

class ThrottleStage<T> extends Stage<T, T> {
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;
  private held: { item: T } | undefined = undefined;

  constructor(
    source: Source<T>,
    sink: Sink<T>,
    private readonly ms: number,
  ) {
    super(source, sink);
  }

  push(item: T): boolean {
    if (this.timer !== undefined) {
      this.held = { item };
      return false;
    }
    if (this.ms > 0 && !this.closed) this.timer = setTimeout(() => this.gapEnded(), this.ms);
    return this.sink.push(item);
  }

  override close(): Promise<void> | undefined {
    clearTimeout(this.timer);
    return super.close();
  }

  private gapEnded(): void {
    const { held } = this;
    this.timer = undefined;
    this.held = undefined;
    if (held && this.push(held.item)) this.upstream.resume();
  }
}
