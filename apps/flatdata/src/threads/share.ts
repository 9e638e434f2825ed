import type { Batch } from "@procflow/transforms";
import type { FileTable, Job } from "../job.js";
import type { Sharing } from "./shared-reading.js";

/** In a smaller file, starting a thread and warming up its code cost more than it saves. */
const LEAST_BYTES = { light: 400e6, heavy: 150e6 };
const BYTES_FOR_A_THREAD = 125e6;

/** The threads that gain on a file. A verb or JSON does more for each byte than a copy or a count, so it gains sooner. */
function threadsFor(size: number, { plan, writer }: Sharing): number {
  const work = plan || writer?.twin[0] === "json" ? "heavy" : "light";
  return size < LEAST_BYTES[work] ? 1 : Math.ceil(size / BYTES_FOR_A_THREAD);
}

/**
 * As `table.parts()`, but where threads gain, it gives only the rows that they have not done. Their output goes to
 * the job's sink and their results into `sharing.work`, in order, so the caller must flush its writer after each part.
 */
export async function* sharedParts(
  job: Job,
  table: FileTable,
  sharing: Sharing,
): AsyncGenerator<Iterable<Batch>> {
  const { path, size = 0, format, isPlain } = table;
  const canShare = path !== undefined && size > 0 && isPlain && format !== "json" && format !== "lazyrow";
  const wanted = job.flags.jobs ?? threadsFor(size, sharing);
  if (!canShare || wanted < 2) return yield* table.parts();
  const { availableParallelism, SharedReading } = await import("./shared-reading.js");
  const threads = job.flags.jobs ?? Math.min(wanted, availableParallelism());
  if (threads === 1) return yield* table.parts();
  yield* new SharedReading(job, table, sharing, { path, format, size }).parts(threads);
}
