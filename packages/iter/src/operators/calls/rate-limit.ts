import { Queue } from "../../engine/protocol/queue.js";

/** At most `limit` calls start in any `per` milliseconds. */
export interface Rate {
  limit: number;
  per: number;
}

/** Starts calls in their order, as early as a `Rate` allows. It has a timer only while a call waits. */
export class RateLimit {
  private readonly waiting = new Queue<() => void>();
  /** When each call of the latest `per` milliseconds started. */
  private readonly starts = new Queue<number>();
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;
  private starting = false;

  constructor(private readonly rate: Rate) {}

  /** Calls `start`, now or later. It must not throw. */
  schedule(start: () => void): void {
    this.waiting.push(start);
    if (this.timer === undefined && !this.starting) this.startDue();
  }

  /** Forgets the calls that wait. */
  stop(): void {
    clearTimeout(this.timer);
    this.waiting.clear();
  }

  private startDue(): void {
    this.timer = undefined;
    this.starting = true;
    while (this.waiting.size > 0) {
      const wait = this.timeUntilRoom();
      if (wait > 0) {
        this.timer = setTimeout(() => this.startDue(), wait);
        break;
      }
      this.waiting.shift()();
      // Read after the start, so that the limit also holds by any time that the call itself took down.
      this.starts.push(Date.now());
    }
    this.starting = false;
  }

  private timeUntilRoom(): number {
    const { starts, rate } = this;
    // Date, because every fake clock of a test replaces it together with the timers.
    const now = Date.now();
    // A start that lies in the future means that the clock was set back. It then counts as just now.
    for (let left = starts.size; left > 0 && (starts.peek() as number) > now; left--) {
      starts.shift();
      starts.push(now);
    }
    while (starts.size > 0 && (starts.peek() as number) + rate.per <= now) starts.shift();
    return starts.size < rate.limit ? 0 : Math.min(rate.per, (starts.peek() as number) + rate.per - now);
  }
}
