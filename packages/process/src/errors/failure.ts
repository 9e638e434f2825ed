import { describe } from "@procflow/iter/engine";
import type { Invocation } from "../invocation.js";
import { exitedWell, type Failure, firstCause, type Outcome } from "../outcome.js";
import { explainSpawnFailure } from "../spawn/explain-failure.js";
import {
  ExitCodeError,
  type ProcessError,
  SignalError,
  SpawnError,
  TimeoutError,
  UpstreamError,
} from "./classes.js";
import { advise, renderCommand, renderStderr } from "./render.js";

/** The ends of a command's two outputs. */
export interface Tails {
  stdout: string;
  stderr: string;
}

/** The error that the reader of a command's output gets, if any. The command's own fault comes first. */
export function toFailure(invocation: Invocation, outcome: Outcome, tails: () => Tails): Failure | undefined {
  if (outcome.interruption === "abort") return { error: invocation.settings.signal?.reason };
  const error = toError(invocation, outcome, tails);
  return error && { error: withOrigin(error, invocation.origin) };
}

/** The error for a reader of a command whose output does not pass through the parent. */
export function noOutput({ settings, origin }: Invocation): Error {
  const option = settings.detached ? "detached" : 'stdout: "inherit"';
  const message =
    `This command has no output to read, because of the option ${option}. ` +
    "Remove the option to read the output, or await the command's status to wait for it.";
  return withOrigin(new TypeError(message), origin);
}

/** Gives an error the frames of the call that it answers, in place of our own. */
export function withOrigin(error: Error, origin: Invocation["origin"]): Error {
  const frames = origin.stack?.replace(/^.*/, "") ?? "";
  if (frames !== "") error.stack = `${error.name}: ${error.message}${frames}`;
  return error;
}

/** The causes that `withCause` has added. An error object that is thrown again gets a new one in their place. */
const addedCauses = new WeakSet<object>();

/** What `fnStderr` threw, with the command's own error as its cause, or as the last of its causes. */
export function withCause(thrown: unknown, cause: ProcessError): unknown {
  const chain = new Set<{ cause?: unknown }>([Object(thrown)]);
  for (const link of chain) if (isObject(link.cause) && !addedCauses.has(link.cause)) chain.add(link.cause);
  const last = [...chain].pop() as { cause?: unknown };
  const isFree = last.cause === undefined || addedCauses.has(last.cause as object);
  addedCauses.add(cause);
  const property = { value: cause, writable: true, configurable: true };
  if (isObject(thrown) && isFree && Reflect.defineProperty(last, "cause", property)) return thrown;
  return new AggregateError([thrown], `fnStderr threw ${Object(thrown).message ?? describe(thrown)}`, {
    cause,
  });
}

function toError(invocation: Invocation, outcome: Outcome, tails: () => Tails): ProcessError | undefined {
  const { command, settings } = invocation;
  const { exit, refusal, input, interruption } = outcome;
  if (exit === undefined) {
    const { code } = Object(refusal?.error);
    const message = `Cannot start ${renderCommand(command)}: ${explainSpawnFailure(invocation, refusal?.error)}`;
    return new SpawnError(message, { command, code, cause: (input ?? refusal)?.error });
  }
  const failed = interruption === "timeout" || (interruption === undefined && !exitedWell(settings, exit));
  if (!failed && input === undefined) return undefined;

  const details = { command, ...tails(), cause: input?.error };
  if (!failed) {
    const first = firstCause(input?.error);
    const reason = Object(first).message ?? `It threw ${describe(first)}.`;
    return new UpstreamError(`The input of ${renderCommand(command)} failed. ${reason}`, details);
  }
  const advice = advise(settings.stderr === "merge" ? details.stdout : details.stderr);
  const tell = (what: string) =>
    `Command ${what}: ${renderCommand(command)}${renderStderr(details.stderr)}${advice}`;
  if (interruption === "timeout")
    return new TimeoutError(tell(`timed out after ${settings.timeout} ms`), {
      ...details,
      signal: settings.killSignal,
    });
  if (exit.code !== null)
    return new ExitCodeError(tell(`exited with code ${exit.code}`), { ...details, code: exit.code });
  const signal = exit.signal ?? "an unknown signal";
  return new SignalError(tell(`was killed by ${signal}`), { ...details, signal });
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}
