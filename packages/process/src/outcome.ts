import { describe } from "@procflow/iter/engine";
import {
  ExitCodeError,
  type ProcessError,
  SignalError,
  SpawnError,
  TimeoutError,
  UpstreamError,
} from "./errors/classes.js";
import { advise, renderCommand, renderStderr } from "./errors/render.js";
import type { Invocation } from "./invocation.js";
import { explainSpawnFailure } from "./spawn/explain-failure.js";

/** How a command ended. If it succeeded but an earlier stage of its pipeline failed, how that one ended. */
export interface ProcessStatus {
  success: boolean;
  /** The exit code, or null after a signal. */
  code: number | null;
  /** The name of the signal that ended it, or null. */
  signal: string | null;
}

/** A status with all that the command printed. */
export interface ProcessResult extends ProcessStatus {
  stdout: string;
  stderr: string;
}

/** Boxed, because anything can be thrown, `undefined` included. */
export interface Failure {
  error: unknown;
}

export type Exit = Pick<ProcessStatus, "code" | "signal">;

/** What is known about how a command ended. Filled in as it happens. */
export interface Outcome {
  exit?: Exit;
  /** Why the system refused to start it. */
  refusal?: Failure;
  /** Why this library ended it. "dismissed" is that nobody wanted more of its output, which is no failure. */
  interruption?: "timeout" | "abort" | "dismissed";
  input?: Failure;
}

/** The error that the reader of a command's output gets, if any. The command's own fault comes first. */
export function toFailure(
  invocation: Invocation,
  outcome: Outcome,
  stderr: () => string,
): Failure | undefined {
  if (outcome.interruption === "abort") return { error: invocation.settings.signal?.reason };
  const error = toError(invocation, outcome, stderr);
  if (error === undefined) return undefined;
  const frames = invocation.origin.stack?.replace(/^.*/, "") ?? "";
  if (frames !== "") error.stack = `${error.name}: ${error.message}${frames}`;
  return { error };
}

/** The status of a command. Throws what no exit code or signal can express, so that it is not lost. */
export function toStatus(invocation: Invocation, outcome: Outcome): ProcessStatus {
  const { exit, input, interruption } = outcome;
  if (exit !== undefined) {
    const success = exitedWell(invocation, exit) && interruption !== "timeout" && interruption !== "abort";
    if (!success || input === undefined) return { success, ...exit };
    const first = firstCause(input.error);
    if (first instanceof ExitCodeError) return { success: false, code: first.code, signal: null };
    if (first instanceof SignalError) return { success: false, code: null, signal: first.signal };
    if (first instanceof TimeoutError) return { success: false, code: null, signal: "SIGTERM" };
  }
  throw toFailure(invocation, outcome, () => "")?.error;
}

/** Whether the command, and each stage before it, chose its own end. Otherwise its output may stop anywhere. */
export function endedByItself({ exit, input, interruption }: Outcome): boolean {
  if (interruption !== undefined || typeof exit?.code !== "number") return false;
  return input === undefined || firstCause(input.error) instanceof ExitCodeError;
}

function toError(invocation: Invocation, outcome: Outcome, stderr: () => string): ProcessError | undefined {
  const { command, settings } = invocation;
  const { exit, refusal, input, interruption } = outcome;
  if (exit === undefined) {
    const { code } = Object(refusal?.error);
    const message = `Cannot start ${renderCommand(command)}: ${explainSpawnFailure(invocation, refusal?.error)}`;
    return new SpawnError(message, { command, code, cause: (input ?? refusal)?.error });
  }
  const failed = interruption === "timeout" || (interruption === undefined && !exitedWell(invocation, exit));
  if (!failed && input === undefined) return undefined;

  const details = { command, stderr: stderr(), cause: input?.error };
  if (!failed) {
    const first = firstCause(input?.error);
    const reason = Object(first).message ?? `It threw ${describe(first)}.`;
    return new UpstreamError(`The input of ${renderCommand(command)} failed. ${reason}`, details);
  }
  const tell = (what: string) =>
    `Command ${what}: ${renderCommand(command)}${renderStderr(details.stderr)}${advise(details.stderr)}`;
  if (interruption === "timeout")
    return new TimeoutError(tell(`timed out after ${settings.timeout} ms`), details);
  if (exit.code !== null)
    return new ExitCodeError(tell(`exited with code ${exit.code}`), { ...details, code: exit.code });
  const signal = exit.signal ?? "an unknown signal";
  return new SignalError(tell(`was killed by ${signal}`), { ...details, signal });
}

function exitedWell({ settings }: Invocation, { code }: Exit): boolean {
  return code === 0 || (code !== null && settings.okCodes?.includes(code) === true);
}

function firstCause(error: unknown): unknown {
  return error instanceof UpstreamError ? firstCause(error.cause) : error;
}
