import { constants } from "node:os";
import { fileURLToPath } from "node:url";
import type { Enumerable } from "@procflow/iter";
import { describe } from "@procflow/iter/engine";

/** The type of `fnStderr`: reads a command's stderr, and gives a result for `fnError`. */
export type StderrHandler<S = unknown> = (stderr: Enumerable<Uint8Array>) => S | Promise<S>;

/** The type of `fnError`: throws what the reader should get, or returns to swallow the error. */
export type ErrorHandler<S = unknown> = (error?: Error, stderrData?: S) => unknown;

interface SharedOptions<S> {
  /** The folder to run in, which also sets `PWD`. Default: the parent's. */
  cwd?: string | URL;
  /** Added to the parent's environment. `undefined` removes a variable. */
  env?: Record<string, string | undefined>;
  /** Milliseconds until the command is ended with a `TimeoutError`. Default, and 0: no limit. */
  timeout?: number;
  /** Ends the command when it aborts. Reading then throws the signal's reason. */
  signal?: AbortSignal;
  /** The signal with which the command is ended. Default `"SIGTERM"`. */
  killSignal?: string;
  /** Milliseconds from `killSignal` to SIGKILL. Default 5000. */
  killTimeout?: number;
  /** Looks for programs in node_modules/.bin of `cwd` and the folders above it first. On for `$`. */
  preferLocal?: boolean;
  /** Shows the command on stderr as it starts. */
  verbose?: boolean;
  /** Starts the command at once, in its own session and without pipes. The parent waits for it only if you do. */
  detached?: boolean;
  /** Exit codes that count as success, besides 0. */
  okCodes?: readonly number[];
  /** Joins the small writes to stdin that one turn of the event loop makes. It pays with many small chunks of bytes. */
  buffer?: boolean;
  /**
   * Reads stderr, which is then not printed. Its result goes to `fnError`. What it throws becomes the command's
   * error, with a failed exit as its `cause`.
   */
  fnStderr?: StderrHandler<S>;
  /**
   * Called at the end of the output if there is an error or a result of `fnStderr`. The reader gets what it
   * throws, and if it returns, the error is swallowed. `status` and `result()` do not call it.
   */
  fnError?: ErrorHandler<S>;
}

/** The options of `run`, `.run` and `$`. An unknown option or a bad value throws at the call. */
export interface RunOptions<S = unknown> extends SharedOptions<S> {
  /** Lets the command read the parent's stdin. By default a command without input finds stdin empty. */
  stdin?: "inherit";
  /** Hands the command the parent's stdout, terminal included. Reading the output then throws. */
  stdout?: "inherit";
  /**
   * Where stderr goes. `"tee"`, the default, prints it and keeps it for `result()` and the error. `"capture"` keeps
   * it and prints nothing. `"inherit"` hands over the parent's own, and is the default of an awaited `$`.
   * `"ignore"` drops it, and `"merge"` puts it into the output.
   */
  stderr?: "tee" | "capture" | "inherit" | "ignore" | "merge";
}

type Stdio = "piped" | "inherit" | "null";

/** The options of `Process`. An unknown option or a bad value throws at the call. */
export interface ProcessOptions<S = unknown> extends SharedOptions<S> {
  /** Default `"null"`. */
  stdin?: Stdio;
  /** Default `"piped"`. */
  stdout?: Stdio;
  /** Default `"inherit"`, or `"piped"` with `fnStderr`. */
  stderr?: Stdio;
}

/** Either kind of options, checked and with the defaults filled in. */
export interface Settings extends SharedOptions<unknown> {
  cwd: string | undefined;
  killSignal: NodeJS.Signals;
  killTimeout: number;
  stdin: Stdio;
  stdout: Stdio;
  stderr: Stdio | "tee" | "capture" | "merge";
  /** Whether the caller left it open where stderr goes, so that an awaited command may inherit it. */
  stderrIsDefault: boolean;
  /** Whether the command is in charge of the terminal, and so of Ctrl-C. */
  foreground: boolean;
}

export function runSettings<S>(options: RunOptions<S>): Settings {
  check(options, RUN_RULES);
  const { stdin = "null", stdout = options.detached ? "null" : "piped" } = options;
  const { stderr = options.detached ? "ignore" : "tee" } = options;
  const route = stderr === "tee" && options.fnStderr ? "piped" : stderr;
  const settings = settle(options, { stdin, stdout, stderr: route === "ignore" ? "null" : route });
  settings.foreground = stdin === "inherit" && stdout === "inherit";
  return settings;
}

export function processSettings<S>(options: ProcessOptions<S>): Settings {
  check(options, PROCESS_RULES);
  const { stdin = "null", stdout = options.detached ? "null" : "piped" } = options;
  const { stderr = options.detached ? "null" : options.fnStderr ? "piped" : "inherit" } = options;
  return settle(options, { stdin, stdout, stderr });
}

function settle<S>(
  options: RunOptions<S> | ProcessOptions<S>,
  stdio: Pick<Settings, "stdin" | "stdout" | "stderr">,
): Settings {
  if (options.detached) refusePipes(options, stdio);
  if (options.fnStderr && stdio.stderr !== "piped")
    throw new TypeError(`fnStderr has nothing to read with stderr: "${options.stderr}". Remove one of them.`);
  // The value stays out of the message: it may be a secret.
  for (const [name, value] of Object.entries(options.env ?? {}))
    if (/[=\0]/.test(name.slice(1)) || String(value).includes("\0"))
      throw new TypeError(`The variable ${describe(name)} in env has "=" in its name, or a NUL character.`);
  const shared = options as SharedOptions<unknown>;
  const env = shared.env && { ...shared.env };
  const cwd = shared.cwd instanceof URL ? fileURLToPath(shared.cwd) : shared.cwd;
  return {
    ...shared,
    ...stdio,
    cwd,
    env,
    killSignal: (options.killSignal ?? "SIGTERM") as NodeJS.Signals,
    killTimeout: options.killTimeout ?? 5000,
    stderrIsDefault: stdio.stderr === "tee" && options.stderr === undefined,
    foreground: false,
  };
}

function refusePipes({ fnStderr }: { fnStderr?: unknown }, stdio: Record<string, string>): void {
  const piped = Object.entries(stdio).find(([, route]) => route !== "null" && route !== "inherit");
  const option = fnStderr ? "fnStderr" : piped && `${piped[0]}: "${piped[1]}"`;
  if (option)
    throw new TypeError(`A detached command has no pipes, so it cannot have ${option}. Remove one of them.`);
}

export function isSignal(name: unknown): name is NodeJS.Signals {
  return typeof name === "string" && Object.hasOwn(constants.signals, name);
}

/** The options of `waitFor`. */
export interface WaitForOptions {
  /** Milliseconds until the wait fails with a `TimeoutError`. The command runs on. Default, and 0: no limit. */
  timeout?: number;
}

export function checkWaitForOptions(options: WaitForOptions): void {
  check(options, { timeout: DELAY });
}

type Rule = [expected: string, holds: (value: unknown) => boolean];

// Past this, setTimeout fires at once.
const MAX_DELAY = 2 ** 31 - 1;
const DELAY: Rule = [
  `milliseconds from 0 to ${MAX_DELAY}, or Infinity`,
  (value) => typeof value === "number" && value >= 0 && (value <= MAX_DELAY || value === Infinity),
];
const BOOLEAN: Rule = ["true or false", (value) => typeof value === "boolean"];
const FUNCTION: Rule = ["a function", (value) => typeof value === "function"];
const SHARED_RULES: Record<keyof SharedOptions<unknown>, Rule> = {
  cwd: [
    "a path or a file URL",
    (value) => typeof value === "string" || (value instanceof URL && value.protocol === "file:"),
  ],
  env: ["an object", isRecord],
  timeout: DELAY,
  signal: ["an AbortSignal", (value) => typeof Object(value).aborted === "boolean"],
  killSignal: ['the name of a signal, such as "SIGINT"', isSignal],
  killTimeout: DELAY,
  preferLocal: BOOLEAN,
  verbose: BOOLEAN,
  detached: BOOLEAN,
  okCodes: ["an array of whole numbers", (value) => Array.isArray(value) && value.every(Number.isInteger)],
  buffer: BOOLEAN,
  fnStderr: FUNCTION,
  fnError: FUNCTION,
};
const RUN_RULES = {
  ...SHARED_RULES,
  stdin: oneOf("inherit"),
  stdout: oneOf("inherit"),
  stderr: oneOf("tee", "capture", "inherit", "ignore", "merge"),
};
const STDIO = oneOf("piped", "inherit", "null");
const PROCESS_RULES = { ...SHARED_RULES, stdin: STDIO, stdout: STDIO, stderr: STDIO };

function check(options: unknown, rules: Record<string, Rule>): void {
  if (!isRecord(options)) throw new TypeError(`The options must be an object, but got ${describe(options)}.`);
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name))
      throw new TypeError(`Unknown option "${name}". The options are ${Object.keys(rules).join(", ")}.`);
    const [expected, holds] = rules[name] as Rule;
    if (value === undefined || holds(value)) continue;
    const found = name === "env" && typeof value === "string" ? "a string" : describe(value);
    throw new TypeError(`The option ${name} must be ${expected}, but got ${found}.`);
  }
}

function oneOf(...choices: string[]): Rule {
  return [choices.map((choice) => `"${choice}"`).join(" or "), (value) => choices.includes(value as string)];
}

export function isRecord(value: unknown): value is object {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof URL);
}
