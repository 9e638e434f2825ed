import type { Execution } from "../execution.js";
import type { Invocation } from "../invocation.js";
import { firstCause } from "../outcome.js";
import { afterPoll } from "../timers.js";
import { ExitCodeError, ProcessError, SignalError } from "./classes.js";

/** A step calls this method of an error that it had to hold back, if its reader leaves before the error's turn. */
const UNHEARD = Symbol.for("procflow.unheard");
/** A command that dies of one of these was told to stop, often by the Ctrl-C that made its reader leave. */
const REQUESTS_TO_STOP = ["SIGHUP", "SIGINT", "SIGPIPE", "SIGTERM"];
/** How a shell exits after Ctrl-C. */
const INTERRUPTED = 130;

/** Warns about a command that has failed while nothing was reading it or waiting for it. */
export async function warnIfUnheard(run: Execution): Promise<void> {
  const isHeard = () => isAwaited(run) || run.stdout.opened || run.next !== undefined;
  if (isHeard() || run.ending.requested || run.outcome.interruption === "abort") return;
  const failure = run.failure();
  if (!failure) return;
  // A refusal comes at once, before the caller may have had a turn to ask.
  if (run.outcome.refusal) await afterPoll();
  if (isHeard()) return;
  const advice = "`await run(…)` does not wait: await its text() or status, or use await $`…`.";
  warnAbout(failure.error, `Nothing was waiting for this command${startedAt(run.invocation)}. ${advice}`);
}

/**
 * Warns about a command that fails by itself after its reader has left, as what was read may be wrong.
 * `listeners` is how many have asked for the outcome on that reader's behalf.
 */
export async function warnIfReaderMissed(run: Execution, listeners = 0): Promise<void> {
  const isHeard = () => run.listeners > listeners || run.awaited || run.next !== undefined;
  if (isHeard()) return;
  await run.finished;
  const error = run.ending.termination ? undefined : run.failure()?.error;
  if (!isOwnFault(firstCause(error))) return;
  // The reader's next step may be to ask for the status.
  await afterPoll();
  if (isHeard()) return;
  const advice =
    "To get the error, read all of the output, as line() and text() do. To allow an exit code, use okCodes.";
  warnAbout(error, `The reader had already left this command${startedAt(run.invocation)}. ${advice}`);
}

/** Lets a step report that `error` never reached the reader, who left at a last line without a line end. */
export function watchDelivery(error: unknown, run: Execution): unknown {
  const value = () => void warnIfReaderMissed(run, 1);
  if (error instanceof ProcessError) Reflect.defineProperty(error, UNHEARD, { value, configurable: true });
  return error;
}

/** The words that name the line of the user's call, to follow "this command". */
export function startedAt({ origin }: Invocation): string {
  const caller = /^\s*at (.*)/m.exec(origin.stack ?? "")?.[1];
  return caller ? `, started at ${caller}` : "";
}

function isAwaited(run: Execution): boolean {
  return run.listeners > 0 || run.awaited;
}

function isOwnFault(error: unknown): boolean {
  if (error instanceof SignalError) return !REQUESTS_TO_STOP.includes(error.signal);
  return error instanceof ExitCodeError && error.code !== INTERRUPTED;
}

function warnAbout(error: unknown, detail: string): void {
  const [headline] = (error as Error).message.split("\n");
  process.emitWarning(`${headline}\n${detail}`, { code: "PROCFLOW_UNHEARD_FAILURE" });
}
