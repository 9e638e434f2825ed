interface Details {
  command: readonly string[];
  stdout?: string;
  stderr?: string;
  cause?: unknown;
}

/**
 * The base of every error of a command. It never holds the environment. If a command fails after its input has
 * failed, it throws its own error, with the input's as `cause`.
 */
export class ProcessError extends Error {
  override name = "ProcessError";
  /** The program and its arguments. */
  readonly command: string[];
  /** The last 8 KiB of stdout. Empty where it was inherited, or went straight to a next stage. */
  readonly stdout: string;
  /** The last 8 KiB of stderr. Empty where stderr was ignored, merged or inherited, as it is by an awaited `$`. */
  readonly stderr: string;

  constructor(message: string, details: Details) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.command = [...details.command];
    this.stdout = details.stdout ?? "";
    this.stderr = details.stderr ?? "";
  }
}

/** The command exited with a code that is neither 0 nor in `okCodes`. */
export class ExitCodeError extends ProcessError {
  override name = "ExitCodeError";
  readonly code: number;

  constructor(message: string, details: Details & { code: number }) {
    super(message, details);
    this.code = details.code;
  }
}

/** The command was ended by a signal. */
export class SignalError extends ProcessError {
  override name = "SignalError";
  /** The signal's name, such as `"SIGKILL"`. */
  readonly signal: string;

  constructor(message: string, details: Details & { signal: string }) {
    super(message, details);
    this.signal = details.signal;
  }
}

/** The command could not be started. The message names the program or the `cwd` that is at fault. */
export class SpawnError extends ProcessError {
  override name = "SpawnError";
  /** The system's name for the fault, such as `"ENOENT"`. */
  readonly code: string | undefined;

  constructor(message: string, details: Details & { code?: string }) {
    super(message, details);
    this.code = details.code;
  }
}

/** The command was ended because it outlasted the `timeout` option, or `waitFor` outlasted its own. */
export class TimeoutError extends ProcessError {
  override name = "TimeoutError";
  /** The signal that the command was sent. Undefined after `waitFor`, which sends none. */
  readonly signal: string | undefined;

  constructor(message: string, details: Details & { signal?: string }) {
    super(message, details);
    this.signal = details.signal;
  }
}

/** The command succeeded, but its input failed with `cause`. */
export class UpstreamError extends ProcessError {
  override name = "UpstreamError";
  /** The `code` of the cause, if it has one. */
  readonly code: number | string | undefined;

  constructor(message: string, details: Details) {
    super(message, details);
    const { code } = Object(details.cause);
    this.code = typeof code === "number" || typeof code === "string" ? code : undefined;
  }
}
