import {
  ENTRY_BYTES,
  RECORD_KEY,
  RECORD_KEY_LENGTH,
  RECORD_ROW_LENGTH,
} from "../../assembly/cells/contract.js";
import { Region } from "../machine.js";
import type { Workspace } from "./workspace.js";

const MERGED_AT_ONCE = 4096;
/** The bounds of a run's buffer: reads are worth their cost, and all buffers stay near the cache. */
const SMALLEST_BUFFER = 4096;
const LARGEST_BUFFER = 2 ** 18;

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
  buffer: Region;
}

/** Sorted runs of records in a spill, and their merging. assembly/cells/merge-runs.ts describes cursors and the queue. */
export class Runs {
  private readonly runs: Run[] = [];
  private written = 0;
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

  write(records: Uint8Array): void {
    this.spill.append(records);
    this.written += records.length;
  }

  endRun(): void {
    const position = this.runs.at(-1)?.end ?? 0;
    if (this.written > position) this.runs.push({ position, end: this.written, buffer: new Region() });
  }

  /** Takes the buffers from the first `memory` bytes of a region that is free now, as far as they go. */
  startMerge(free: Region, memory: number): void {
    const { space, runs } = this;
    const size = Math.min(Math.floor(memory / runs.length), LARGEST_BUFFER);
    this.entries = space.reserve(new Region(), MERGED_AT_ONCE * ENTRY_BYTES);
    this.cursors = space.reserve(new Region(), runs.length * 8) / 4;
    this.queue = space.reserve(new Region(), runs.length * 4) / 4;
    for (const [index, { buffer }] of runs.entries()) {
      if (size >= SMALLEST_BUFFER) Object.assign(buffer, { at: free.at + index * size, size });
      else space.reserve(buffer, SMALLEST_BUFFER);
      const cursor = this.cursors + index * 2;
      space.machine.words.fill(buffer.at, cursor, cursor + 2);
      space.machine.words[this.queue + index] = cursor * 4;
      this.refill(cursor);
    }
    this.queued = runs.length;
    for (let index = runs.length - 1; index > 0; index--)
      space.kernels.siftRun(this.queue * 4, this.queued, index);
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

  /** Reads until a cursor, given as its index in `words`, has a whole record. False if its run has ended. */
  private refill(cursor: number): boolean {
    const { space } = this;
    const run = this.runs[(cursor - this.cursors) / 2] as Run;
    for (;;) {
      const [start = 0, end = 0] = space.machine.words.subarray(cursor, cursor + 2);
      const left = end - start;
      const needed = left < RECORD_KEY ? RECORD_KEY : sizeOf(space.view(start, RECORD_KEY));
      if (left >= needed) return true;
      if (run.position === run.end) return false;
      const at = space.reserve(run.buffer, needed);
      const length = Math.min(run.buffer.size - left, run.end - run.position);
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
