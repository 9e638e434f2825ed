import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { RangeRunner } from "./range-runner.js";
import type { Outcome, Range, Task } from "./task.js";

/** A worker has this many ranges in hand, so that it never waits while the main thread is busy with one. */
const RANGES_IN_HAND = 2;
/** For each thread. This bounds the memory under a slow reader. */
const RANGES_AHEAD = 3;

/** Ranges of equal size, one after the other. */
export interface Division {
  from: number;
  bytes: number;
  count: number;
}

/** The threads that do ranges ahead of their turn: the workers, and the main thread while it would wait. */
export class Crew {
  readonly own: RangeRunner;
  private readonly workers: Worker[] = [];
  /** The ranges that each ready worker has in hand. */
  private readonly hands = new Map<Worker, Set<number>>();
  private readonly outcomes = new Map<number, Outcome>();
  private readonly buffers: ArrayBuffer[] = [];
  private wanted = 0;
  private issued = 0;
  private wake = () => {};

  constructor(
    task: Task,
    private readonly division: Division,
    private readonly threads: number,
  ) {
    this.own = new RangeRunner(task);
    for (let count = 1; count < threads; count++) this.hire(task);
  }

  /** The outcome of the next range. */
  async next(): Promise<Outcome> {
    const index = this.wanted;
    for (;;) {
      // Signals and the workers' messages need turns of the event loop.
      await new Promise(setImmediate);
      const outcome = this.outcomes.get(index);
      if (outcome) {
        this.outcomes.delete(index);
        this.wanted++;
        this.deal();
        return outcome;
      }
      const range = this.issue();
      if (range) this.outcomes.set(range.index, this.own.run(range));
      else await new Promise<void>((resolve) => (this.wake = resolve));
    }
  }

  /** Takes back the memory of an outcome whose output has been written. */
  recycle({ buffer }: Outcome): void {
    if (buffer.byteLength > 0) this.buffers.push(buffer);
  }

  async dismiss(): Promise<void> {
    this.hands.clear();
    this.own.close();
    // Windows cannot replace a file that a worker still has open.
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }

  private hire(task: Task): void {
    let worker: Worker;
    try {
      worker = new Worker(join(__dirname, "worker.js"), { workerData: task, execArgv: [] });
    } catch {
      // The runtime has no workers, or allows none. The other threads do the work.
      return;
    }
    const hand = new Set<number>();
    this.workers.push(worker);
    worker.on("message", (outcome: Outcome | undefined) => {
      if (!outcome) this.hands.set(worker, hand);
      else if (hand.delete(outcome.index)) this.outcomes.set(outcome.index, outcome);
      this.deal();
      this.wake();
    });
    // A worker that fails, as for lack of memory, leaves its ranges to the main thread.
    worker.on("error", () => {});
    worker.on("exit", () => {
      this.hands.delete(worker);
      for (const index of hand)
        this.outcomes.set(index, { index, buffer: new ArrayBuffer(0), done: undefined });
      this.wake();
    });
  }

  private deal(): void {
    for (const [worker, hand] of this.hands) {
      while (hand.size < RANGES_IN_HAND) {
        const range = this.issue();
        if (!range) return;
        hand.add(range.index);
        worker.postMessage(range, [range.buffer]);
      }
    }
  }

  private issue(): Range | undefined {
    const { from, bytes, count } = this.division;
    if (this.issued >= Math.min(count, this.wanted + this.threads * RANGES_AHEAD)) return undefined;
    const index = this.issued++;
    const buffer = this.buffers.pop() ?? new ArrayBuffer(0);
    return { index, from: from + index * bytes, to: from + (index + 1) * bytes, buffer };
  }
}
