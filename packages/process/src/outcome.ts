import { ExitCodeError, SignalError, TimeoutError, UpstreamError } from "./errors/classes.js";
import type { Settings } from "./options.js";

/** How a command ended. If it succeeded but an earlier stage of its pipeline failed, how that one ended. */
export interface ProcessStatus {
  success: boolean;
  /** The exit code, or null after a signal. */
  code: number | null;
  /** The name of the signal that ended it, or null. */
  signal: string | null;
  /** Whether a `timeout` ended it. It is enumerable only when true, so other statuses equal a plain `{ success, code, signal }`. */
  timedOut?: boolean;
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

/** The status of a command, or undefined after a failure that no exit code or signal can express. */
export function toStatus(
  settings: Settings,
  { exit, input, interruption }: Outcome,
): ProcessStatus | undefined {
  if (exit === undefined) return undefined;
  const first = firstCause(input?.error);
  const timedOut = interruption === "timeout" || first instanceof TimeoutError;
  const success = exitedWell(settings, exit) && interruption !== "timeout" && interruption !== "abort";
  if (!success || input === undefined) return withTimedOut({ success, ...exit }, timedOut);
  const upstream = exitBehind(first);
  return upstream && withTimedOut({ success: false, ...upstream }, timedOut);
}

/** Not enumerable when false, as programs compare a status with a plain `{ success, code, signal }`. */
export function withTimedOut<T extends ProcessStatus>(status: T, timedOut = false): T {
  const property = { value: timedOut, enumerable: timedOut, writable: true, configurable: true };
  return Object.defineProperty(status, "timedOut", property);
}

/** Whether the command, and each stage before it, chose its own end. Otherwise its output may stop anywhere. */
export function endedByItself({ exit, input, interruption }: Outcome): boolean {
  if (interruption !== undefined || typeof exit?.code !== "number") return false;
  return input === undefined || firstCause(input.error) instanceof ExitCodeError;
}

export function exitedWell({ okCodes }: Settings, { code }: Exit): boolean {
  return code === 0 || (code !== null && okCodes?.includes(code) === true);
}

export function firstCause(error: unknown): unknown {
  return error instanceof UpstreamError ? firstCause(error.cause) : error;
}

function exitBehind(error: unknown): Exit | undefined {
  if (error instanceof ExitCodeError) return { code: error.code, signal: null };
  if (error instanceof SignalError) return { code: null, signal: error.signal };
  return error instanceof TimeoutError ? { code: null, signal: error.signal ?? null } : undefined;
}
