import { platform } from "#platform";

/**
 * A loop that never waits would keep timers, signals, I/O and other sources from ever running. So each
 * such loop has a `Pace`, and when that says so it goes on in the next turn of the event loop.
 */
const TURN_MS = 8;
/** A read of the clock takes up to 100 ns, so this keeps their cost under one part in a hundred. */
const READS_PER_MS = 64;
const STRIDE = { least: 4, usual: 32, most: 1024 };

// Taken at load, so that fake timers in users' tests cannot stall a plain loop. Not `performance`, whose
// first use costs Node milliseconds.
export const { now } = Date;

// Shared by all loops, as they share the event loop.
let turnStart = 0;
let latestRead = 0;
/** Whether a callback waits for the event loop, which therefore has not gone round since `turnStart`. */
let watching = false;

/** Tells a loop when to let the event loop run. It reads the clock less often the quicker the items are. */
export class Pace {
  /** How many items may go before the next `check`. A loop that takes several at once counts it down itself. */
  left = 1;
  private stride = 1;
  private time = latestRead;
  private ticks = 0;
  private itemsThisTick = 0;

  /** The stride grows by `growth` while the clock stands still: at first up to `limit`, and never past `most`. */
  constructor(
    private growth = 2,
    private limit = STRIDE.usual,
    private readonly most = STRIDE.most,
  ) {}

  /** For a short loop whose items can take a nanosecond, so that a few reads of the clock would show. */
  static quick(): Pace {
    return new Pace(32, STRIDE.most);
  }

  /** For a step that must answer promptly even when quick items give way to slow ones. */
  static alert(): Pace {
    return new Pace(2, STRIDE.least, STRIDE.least);
  }

  /** For a loop whose items are paced further on. */
  static never(): Pace {
    return Object.assign(new Pace(), { left: 2 ** 30 - 1 });
  }

  /** Call before each item. If true, `wait` instead, and ask again. */
  isDue(): boolean {
    if (this.left <= 0 && this.check()) return true;
    this.left--;
    return false;
  }

  /** Reads the clock and renews `left`. True if the event loop has been kept waiting. */
  check(): boolean {
    latestRead = now();
    this.itemsThisTick += this.stride;
    if (latestRead !== this.time) return this.tick(latestRead);
    this.left = this.stride = Math.min(this.stride * this.growth, this.limit);
    return false;
  }

  /** Calls back in the next turn. Returns false, as a `push` that pauses does. */
  wait(callback: () => void): false {
    nextTurn(() => {
      watch(turnStart);
      callback();
    });
    return false;
  }

  private tick(time: number): boolean {
    // The clock may be set back.
    if (Math.abs(time - this.time) > 1) this.stride = 1;
    this.time = time;
    // The first tick may be from before the pass and the second a stall, for which a short pass must not wait.
    const isLong = ++this.ticks > 2;
    if (isLong) {
      this.growth = 2;
      this.limit = Math.min(this.most, Math.max(STRIDE.least, Math.floor(this.itemsThisTick / READS_PER_MS)));
    }
    this.itemsThisTick = 0;
    this.left = this.stride = Math.min(this.stride, this.limit);
    if (watching) return isLong && Math.abs(time - turnStart) > TURN_MS;
    if (this.ticks > 1) watch(time);
    return false;
  }
}

/** Whether a loop that counts for itself should go on from `nextTurn`. */
export function timeIsUp(): boolean {
  return Math.abs(now() - turnStart) > TURN_MS;
}

/** Calls back after the event loop has gone round. */
export function nextTurn(callback: () => void): void {
  platform.nextTurn(() => {
    turnStart = now();
    callback();
  });
}

function watch(time: number): void {
  if (watching) return;
  watching = true;
  turnStart = time;
  platform.nextTurn(() => {
    watching = false;
  });
}
