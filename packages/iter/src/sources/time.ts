import { checkDelay } from "../engine/arguments/checks.js";
import { createWakeableSource } from "../engine/protocol/context.js";
import type { Flow, Sink } from "../engine/protocol/protocol.js";
import { Enumerable } from "../enumerable.js";

/** Counts from 0, one number every `ms`. Ticks that a slow consumer misses do not pile up. */
export function interval(ms: number): Enumerable<number> {
  checkDelay("interval: the period", ms);
  return new Enumerable(createWakeableSource<number>((sink) => new IntervalFlow(ms, sink)));
}

/** Resolves after `ms`. Throws for a delay that is negative or too long for a timer. */
export function sleep(ms: number): Promise<void> {
  checkDelay("sleep: the delay", ms);
  return new Promise((resolve) => setTimeout(resolve, ms));
}

class IntervalFlow implements Flow {
  private timer: ReturnType<typeof setInterval> | undefined = undefined;
  private count = 0;
  private wanted = false;
  private due = false;
  private closed = false;

  constructor(
    private readonly ms: number,
    private readonly sink: Sink<number>,
  ) {}

  resume(): void {
    if (this.closed) return;
    this.timer ??= setInterval(() => this.tick(), this.ms);
    this.wanted = true;
    if (this.due) this.tick();
  }

  close(): undefined {
    this.closed = true;
    clearInterval(this.timer);
  }

  private tick(): void {
    this.due = !this.wanted;
    if (this.wanted) this.wanted = this.sink.push(this.count++);
  }
}
