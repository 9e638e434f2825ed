import {
  ENTRY_BYTES,
  RECORD_KEY,
  RECORD_KEY_LENGTH,
  RECORD_ROW_LENGTH,
} from "../../assembly/cells/contract.js";
import { Region } from "../machine.js";
import type { Span, Workspace } from "./workspace.js";

const MERGED_AT_ONCE = 4096;
/** The bounds of a run's buffer: reads are worth their cost, and all buffers stay near the cache. */
const SMALLEST_BUFFER = 4096;
const LARGEST_BUFFER = 2 ** 18;
/** Each round of merging copies all rows, so a merge may pass a small limit on memory by this much. */
const LEAST_ROOM = 2 ** 22;
/** Where rows are long, it may take this much to merge this many runs at once. */
const ROOM_FOR_LONG_ROWS = 2 ** 27;
const WAYS = 12;

/** Somewhere to keep what does not fit in memory, such as a temporary file. */
export interface Spill {
  append(bytes: Uint8Array): void;
  /** Fills `into` with what was appended, from `position` on. */
  read(into: Uint8Array, position: number): void;
}

/** A list of entries, each for a record. */
export interface Entries {
  at: number;
  count: number;
}

interface Run {
  /** What is yet to be read from the spill. */
  position: number;
  end: number;
  /** The least size of its buffer, which must hold its longest record. */
  need: number;
  buffer: Span;
}

/** Sorted runs of records in a spill, and their merging. assembly/cells/merge-runs.ts describes cursors and the queue. */
export class Runs {
  private readonly runs: Run[] = [];
  /** The runs that are being merged. */
  private open: readonly Run[] = [];
  private written = 0;
  private runStart = 0;
  private longest = 0;
  private readonly lists = { entries: new Region(), cursors: new Region(), queue: new Region() };
  private entries = 0;
  private cursors = 0;
  private queue = 0;
  private queued = 0;

  constructor(
    private readonly space: Workspace,
    private readonly spill: Spill,
  ) {}

  get count(): number {
    return this.runs.length;
  }

  /** Adds records to the last run. `longest` is the size of the largest. */
  write(records: Uint8Array, longest: number): void {
    this.spill.append(records);
    this.written += records.length;
    this.longest = Math.max(this.longest, longest);
  }

  endRun(): void {
    if (this.written > this.runStart) this.runs.push(this.cutRun());
  }

  /**
   * Takes the buffers from a region that is free now. If they need more than `memory`, neighbouring runs are first
   * merged into longer ones, whose records `copy` must hand to `write`.
   */
  startMerge(free: Region, memory: number, copy: (entries: Entries) => void): void {
    const { runs } = this;
    const largest = runs.reduce((most, { need }) => Math.max(most, need), 0);
    const room = Math.max(memory, LEAST_ROOM, largest * 2, Math.min(largest * WAYS, ROOM_FOR_LONG_ROWS));
    this.space.reserve(free, room);
    let needed = runs.reduce((sum, { need }) => sum + need, 0);
    for (let first = 0; needed > room; first++) {
      if (first >= runs.length - 1) first = 0;
      let [last, taken] = [first, 0];
      for (; last < runs.length && taken + (runs[last] as Run).need <= room; last++)
        taken += (runs[last] as Run).need;
      this.openRuns(runs.slice(first, last), free.at, room);
      for (let entries = this.merge(); entries.count > 0; entries = this.merge()) copy(entries);
      const merged = this.cutRun();
      runs.splice(first, last - first, merged);
      needed += merged.need - taken;
    }
    this.openRuns(runs, free.at, room);
  }

  /** The next records in order, which stay in place until the next call. None at the end. */
  merge(): Entries {
    const { machine, kernels } = this.space;
    const { queue, entries } = this;
    if (this.queued > 0 && !this.refill((machine.words[queue] as number) / 4))
      machine.words[queue] = machine.words[queue + --this.queued] as number;
    return {
      at: entries,
      count: this.queued === 0 ? 0 : kernels.mergeRuns(queue * 4, this.queued, entries, MERGED_AT_ONCE),
    };
  }

  private cutRun(): Run {
    const need = Math.max(this.longest, SMALLEST_BUFFER);
    const run = { position: this.runStart, end: this.written, need, buffer: { at: 0, length: 0 } };
    this.runStart = this.written;
    this.longest = 0;
    return run;
  }

  /** Gives each run what it needs of the `room` bytes at `at`, and a share of the rest. */
  private openRuns(runs: readonly Run[], at: number, room: number): void {
    const { space, lists } = this;
    const spare = runs.reduce((left, { need }) => left - need, room);
    const share = Math.min(Math.floor(spare / runs.length), LARGEST_BUFFER);
    this.open = runs;
    this.entries = space.reserve(lists.entries, MERGED_AT_ONCE * ENTRY_BYTES);
    this.cursors = space.reserve(lists.cursors, runs.length * 8) / 4;
    this.queue = space.reserve(lists.queue, runs.length * 4) / 4;
    let next = at;
    for (const [index, run] of runs.entries()) {
      run.buffer = { at: next, length: run.need + share };
      const cursor = this.cursors + index * 2;
      space.machine.words.fill(next, cursor, cursor + 2);
      space.machine.words[this.queue + index] = cursor * 4;
      this.refill(cursor);
      next += run.buffer.length;
    }
    this.queued = runs.length;
    for (let index = runs.length - 1; index > 0; index--)
      space.kernels.siftRun(this.queue * 4, this.queued, index);
  }

  /** Reads until a cursor, given as its index in `words`, has a whole record. False if its run has ended. */
  private refill(cursor: number): boolean {
    const { space } = this;
    const run = this.open[(cursor - this.cursors) / 2] as Run;
    for (;;) {
      const [start = 0, end = 0] = space.machine.words.subarray(cursor, cursor + 2);
      const left = end - start;
      const needed = left < RECORD_KEY ? RECORD_KEY : sizeOf(space.view(start, RECORD_KEY));
      if (left >= needed) return true;
      if (run.position === run.end) return false;
      const { at } = run.buffer;
      const length = Math.min(run.buffer.length - left, run.end - run.position);
      space.machine.bytes.copyWithin(at, start, end);
      this.spill.read(space.view(at + left, length), run.position);
      run.position += length;
      space.machine.words.set([at, at + left + length], cursor);
    }
  }
}

function sizeOf({ buffer, byteOffset }: Uint8Array): number {
  const record = new DataView(buffer, byteOffset);
  return RECORD_KEY + record.getUint32(RECORD_KEY_LENGTH, true) + record.getUint32(RECORD_ROW_LENGTH, true);
}
