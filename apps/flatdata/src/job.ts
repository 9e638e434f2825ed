import type { Format } from "@procflow/transforms";
import type { Flags } from "./flags.js";
import { refuseRedirectToInput } from "./io/descriptors.js";
import { openSink, type Sink } from "./io/sink.js";
import { Source } from "./io/source.js";
import { isReaderGone } from "./report/errors.js";
import { showProgress } from "./report/progress.js";
import { say } from "./report/stderr.js";

/** One run of a command: what it reads, where it writes, and how it speaks. */
export interface Job {
  readonly from: Format;
  readonly flags: Flags;
  readonly source: Source;
  readonly sink: Sink;
  /** Gives a notice on stderr, unless --quiet. */
  tell(notice: string): void;
}

/** Opens the files, does the work, and keeps the output only if it succeeds. Rejects with a one-line error. */
export async function runJob(from: Format, flags: Flags, work: (job: Job) => Promise<void>): Promise<void> {
  const [input, output] = [flags.input, flags.output].map((name) => (name === "-" ? undefined : name));
  const tell = (notice: string) => {
    if (!flags.quiet) say(input === undefined ? notice : `${input}: ${notice}`);
  };
  let source: Source | undefined;
  let sink: Sink | undefined;
  let stopProgress: (() => void) | undefined;
  try {
    source = new Source(input, from);
    if (output === undefined && source.size !== undefined) refuseRedirectToInput(input);
    // Closing ends the wait for a silent input, whose rows now have nowhere to go.
    sink = await openSink(output, () => void source?.close());
    if (await source.isTerminal())
      tell(`Waiting for ${from} on stdin. End it with Ctrl-D, or press Ctrl-C and name a file.`);
    else if (!flags.quiet) stopProgress = showProgress(source);
    await work({ from, flags, source, sink, tell });
    await sink.commit();
  } catch (error) {
    const cause = sink?.failure ?? error;
    await sink?.discard();
    if (isReaderGone(cause)) return;
    const { explain } = await import("./report/explain.js");
    throw await explain(cause, { from, flags, source });
  } finally {
    stopProgress?.();
    await source?.close();
  }
}
