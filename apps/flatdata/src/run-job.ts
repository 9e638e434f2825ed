import type { Sink } from "@procflow/table/internal";
import { readOptions } from "./input.js";
import { openSink } from "./io/open-sink.js";
import { Job, type Request } from "./job.js";
import { isReaderGone } from "./report/errors.js";
import { showProgress } from "./report/progress.js";

/** Does the work, and keeps the output only if it succeeds. Rejects with a one-line error. */
export async function runJob<Own>(
  request: Request<Own>,
  work: (job: Job<Own>) => Promise<void>,
): Promise<void> {
  const job = new Job(request);
  const stopProgress = job.flags.quiet
    ? undefined
    : showProgress(() => (job.isTyped ? undefined : job.file), !request.mayStall);
  let sink: Sink | undefined;
  try {
    // The rows of a silent input have nowhere to go once a write has failed.
    ({ sink, isTerminal: job.isOnTerminal } = await openSink(
      job.flags,
      request.mayStall,
      () => void job.closeInputs(),
    ));
    job.sink = sink;
    await prepare(job);
    await work(job);
    // Windows cannot replace a file that is still open.
    await job.closeInputs();
    await job.rejects?.save();
    await sink.commit();
    job.notices.tellSkipped();
  } catch (error) {
    const cause = sink?.failure ?? error;
    await sink?.discard();
    if (isReaderGone(cause)) return;
    const { explain } = await import("./report/explain.js");
    throw await explain(cause, job);
  } finally {
    stopProgress?.();
    await job.closeInputs();
  }
}

/** Sets up what --rejects and --range need. */
async function prepare(job: Job): Promise<void> {
  const { rejects, range, output } = job.flags;
  if (rejects !== undefined) {
    const { Rejects, refuseOverwriting } = await import("./io/rejects.js");
    refuseOverwriting(rejects, [output, ...job.files]);
    job.rejects = new Rejects(rejects, job.files.length > 1);
  }
  if (range) {
    const { openDivisible, openRange } = await import("./ranges.js");
    const options = { ...readOptions(job, { silent: true }), onNotice() {} };
    job.range = await openRange(await openDivisible(await job.openFile(), options), range);
  }
}
