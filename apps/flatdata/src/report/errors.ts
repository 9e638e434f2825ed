/** A fault in the command line, which ends the run with status 2. */
export class UsageError extends Error {}

/** A fault in the input, worded for the user but without the input's name. */
export class InputError extends Error {}

/** Whether a write failed only because nobody reads any more, as after `| head`. */
export function isReaderGone(error: unknown): boolean {
  const { code, syscall } = error as NodeJS.ErrnoException;
  return syscall === "write" && (code === "EPIPE" || code === "ECONNRESET");
}
