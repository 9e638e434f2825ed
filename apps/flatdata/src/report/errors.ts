/** A fault in the command line, which ends the run with status 2. */
export class UsageError extends Error {}

/** Whether a write failed only because nobody reads any more, as after `| head`. */
export function isReaderGone(error: unknown): boolean {
  const { code, syscall } = error as NodeJS.ErrnoException;
  return syscall === "write" && (code === "EPIPE" || code === "ECONNRESET");
}

/** The system's refusal to open or read an input, as opposed to the output. */
export class ReadFailure extends Error {
  constructor(
    /** Undefined for stdin. */
    readonly path: string | undefined,
    cause: unknown,
  ) {
    super("An input cannot be read.", { cause });
  }
}
