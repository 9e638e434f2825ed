import { platform } from "#platform";
import type { RowWriter } from "../formats/format.js";
import type { Sink } from "../output/sink.js";
import type { Settings } from "../plan/plan.js";
import type { RunningStep } from "../plan/step.js";
import type { Chain } from "../run/chain.js";
import type { Share } from "../run/source-rows.js";

/** In a smaller file, starting a thread and warming up its code cost more than they save. */
const LEAST_BYTES = { light: 400e6, heavy: 150e6 };
const BYTES_FOR_A_THREAD = 125e6;
const BYTES_FOR_A_COSTLY_THREAD = 60e6;

/** An output that other threads can write rows for. */
export interface SharedOutput {
  readonly writer: NonNullable<RowWriter["text"]>;
  readonly sink: Sink;
}

/** What a pass does with the rows of its files, for other threads to do alike. */
export interface Sharing {
  readonly steps: readonly RunningStep[];
  /** The chain of those steps on the main thread, into which the threads' results are merged. */
  readonly chain: Chain;
  /** The columns to read. */
  readonly keep: readonly number[] | undefined;
  readonly output: SharedOutput | undefined;
  readonly settings: Settings;
  /** Hears how many rows were done elsewhere. */
  readonly onRows: ((count: number) => void) | undefined;
}

/** Decides for each file whether threads read it. They must reach the output, or a step that gathers all rows. */
export function shareFiles(whole: Sharing): Share {
  const gatherer = whole.steps.findIndex((step) => step.absorbs);
  const sharing =
    gatherer < 0 ? whole : { ...whole, steps: whole.steps.slice(0, gatherer + 1), output: undefined };
  const canShare = (gatherer >= 0 || whole.output) && sharing.steps.every((step) => step.task);
  return async (segment) => {
    const { shared, places } = segment;
    // Other threads know nothing of columns that are in other places.
    if (!canShare || !shared || places) return undefined;
    // Ranges start after an LF or a 0x1E. In a file whose lines end in CR, every guess at one would be in vain.
    if (![0x0a, 0x1e].some((end) => shared.progress.latest.includes(end))) return undefined;
    const { jobs } = sharing.settings;
    const wanted = jobs ?? threadsFor(shared.size, sharing);
    const threads = wanted > 1 ? await platform.loadThreads?.() : undefined;
    const count = threads?.threadsAllowed(wanted, jobs !== undefined) ?? 1;
    return count > 1 ? threads?.readShared(segment, sharing, count) : undefined;
  };
}

/** A step or JSON does more for each byte than a copy or a count, so it gains from threads sooner. */
function threadsFor(size: number, { steps, keep, output }: Sharing): number {
  if (steps.some((step) => step.isCostly)) return Math.ceil(size / BYTES_FOR_A_COSTLY_THREAD);
  const isHeavy = keep ? keep.length > 0 : steps.length > 0 || output?.writer.twin[1].keys !== undefined;
  return size < LEAST_BYTES[isHeavy ? "heavy" : "light"] ? 1 : Math.ceil(size / BYTES_FOR_A_THREAD);
}
