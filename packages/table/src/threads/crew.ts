import { Worker } from "node:worker_threads";
import type { Assignment, Outcome, Range, WorkerData } from "./messages.js";
import { RangeRunner } from "./range-runner.js";

/** A worker has this many ranges in hand, so that it never waits while the main thread is busy with one. */
const RANGES_IN_HAND = 2;
const BUFFERS_FOR_A_THREAD = 3;
/** Several times the usual output of a range. Pages cost nothing until they are written. */
const BUFFER_BYTES = 24 << 20;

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
  private readonly hands = new Map<Worker, Map<number, Range>>();
  private readonly outcomes = new Map<number, Outcome>();
  private readonly workerData: WorkerData;
  /** There are no more than this, which bounds the memory under a slow reader. */
  private readonly freeSlots: number[];
  private wanted = 0;
  private issued = 0;
  private wake = () => {};

  constructor(
    assignment: Assignment,
    private readonly division: Division,
    threads: number,
  ) {
    const length = threads * BUFFERS_FOR_A_THREAD;
    const buffers = Array.from(
      { length },
      () => new SharedArrayBuffer(assignment.writing ? BUFFER_BYTES : 0),
    );
    this.workerData = { assignment, buffers };
    this.freeSlots = [...buffers.keys()];
    this.own = new RangeRunner(this.workerData);
    for (let count = 1; count < threads; count++) this.hire();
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
        return outcome;
      }
      const range = this.issue();
      if (range) this.outcomes.set(range.index, this.own.run(range));
      else await new Promise<void>((resolve) => (this.wake = resolve));
    }
  }

  outputOf({ slot, done }: Outcome): Uint8Array {
    return new Uint8Array(this.workerData.buffers[slot] as SharedArrayBuffer, 0, done?.written.bytes ?? 0);
  }

  /** Takes back the buffer of an outcome whose output has been written, or is not wanted. */
  recycle({ slot }: Outcome): void {
    this.freeSlots.push(slot);
    this.deal();
    this.wake();
  }

  async dismiss(): Promise<void> {
    this.hands.clear();
    this.own.close();
    // The descriptor must stay open until no worker can read from it any more.
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }

  private hire(): void {
    let worker: Worker;
    try {
      worker = new Worker(new URL("./table-worker.js", import.meta.url), {
        workerData: this.workerData,
        execArgv: [],
      });
    } catch {
      // The runtime has no workers, or allows none. The other threads do the work.
      return;
    }
    const hand = new Map<number, Range>();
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
      for (const { index, slot } of hand.values()) this.outcomes.set(index, { index, slot, done: undefined });
      this.wake();
    });
  }

  private deal(): void {
    for (const [worker, hand] of this.hands) {
      while (hand.size < RANGES_IN_HAND) {
        const range = this.issue();
        if (!range) return;
        hand.set(range.index, range);
        worker.postMessage(range);
      }
    }
  }

  private issue(): Range | undefined {
    const { from, bytes, count } = this.division;
    const slot = this.issued < count ? this.freeSlots.pop() : undefined;
    if (slot === undefined) return undefined;
    const index = this.issued++;
    return { index, from: from + index * bytes, to: from + (index + 1) * bytes, slot };
  }
}
