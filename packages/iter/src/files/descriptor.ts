import timers from "node:timers";
import { fileURLToPath } from "node:url";

/** A path, a `file:` URL or an open descriptor. */
export type FileName = string | URL | number;

const STANDARD = ["/dev/stdin", "/dev/stdout", "/dev/stderr"];
const RETRY_MS = 5;
// Taken at load, so that fake timers in users' tests cannot stall a file.
const { setImmediate, setTimeout } = timers;

/**
 * The path, or the descriptor that a name such as /dev/stdout stands for. Opening such a name anew fails
 * when the descriptor is a socket, and loses the position when it is a file.
 */
export function resolveName(file: FileName): string | number {
  if (typeof file === "number") return file;
  const path = typeof file === "string" ? file : fileURLToPath(file);
  return STANDARD.includes(path) ? STANDARD.indexOf(path) : path;
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Makes a system error name the file that the user gave, in place of none or a temporary one. */
export function nameFile(error: unknown, file: string | number, advice = ""): unknown {
  const failure = error as NodeJS.ErrnoException;
  const path = typeof file === "string" ? file : (STANDARD[file] ?? `/dev/fd/${file}`);
  if (!failure?.syscall || failure.path === path) return error;
  const message = `${failure.message.replace(/ '.*$/s, "")} '${path}'${advice}`;
  failure.stack = failure.stack?.replace(failure.message, () => message);
  return Object.assign(failure, { message, path }, advice && { advice: advice.replace(/^\. /, "") });
}

/** A short wait before trying again, for the few cases in which the system cannot tell us when to. */
export function pause(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, RETRY_MS));
}

/** Resolves when a signal that has been caught has also been delivered, which takes a whole turn of the event loop. */
export function signalsDelivered(): Promise<void> {
  return new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
}
