import { Enumerable } from "@procflow/iter";
import { Execution } from "./execution.js";
import { type Command, type Invocation, parseRun } from "./invocation.js";
import type { RunOptions, WaitForOptions } from "./options.js";
import type { ProcessResult, ProcessStatus } from "./outcome.js";
import { collectResult, parseOutput } from "./result.js";
import { Feed, type StdinData, toByteSource } from "./stdio/feed.js";
import { Link } from "./stdio/link.js";
import { afterMicrotasks } from "./timers.js";
import { type LineMatcher, waitForLine } from "./wait-for.js";

/**
 * Runs a command, without a shell, and gives its stdout. The child starts at first use or in the next
 * microtask. A bad option or argument throws here; how the command fails is thrown to the reader of its
 * output, as a `ProcessError`, after the output itself. To wait for a command with `await`, use `$`.
 */
export function run(...command: Command): ProcessEnumerable;
export function run<S>(options: RunOptions<S>, ...command: Command): ProcessEnumerable;
export function run(...args: unknown[]): ProcessEnumerable {
  return create(schedule(parseRun(args, run), 1));
}

/** Runs a command with `source` as its input. */
export function runFrom(source: Enumerable<unknown>, invocation: Invocation): ProcessEnumerable {
  return create(schedule(invocation, 1, source));
}

/** Sets a command up, to start after so many rounds of microtasks unless it is used before. */
export function schedule(invocation: Invocation, rounds: number, source?: Enumerable<unknown>): Execution {
  const execution = new Execution(invocation);
  if (source) connect(source, execution);
  // Nothing can be chained onto a detached one, and its parent may be about to exit.
  if (invocation.settings.detached) execution.start();
  else afterMicrotasks(rounds, () => execution.start());
  return execution;
}

let create: (execution: Execution) => ProcessEnumerable;
export let executionOf: (command: ProcessEnumerable) => Execution;

/** The stdout of a command, which can be read once, and the handle to that command. Made by `run`. */
export class ProcessEnumerable extends Enumerable<Uint8Array> {
  readonly #execution: Execution;
  #result: Promise<ProcessResult> | undefined;

  static {
    executionOf = (command) => command.#execution;
    create = (execution) => new ProcessEnumerable(execution);
  }

  // Untyped, since the declaration of an Execution would make users need Node's types.
  protected constructor(execution: unknown) {
    super((execution as Execution).stdout.source);
    this.#execution = execution as Execution;
  }

  /** The child's id, or undefined if it could not be started. */
  get pid(): number | undefined {
    this.#execution.start();
    return this.#execution.pid;
  }

  /**
   * How the command ended. A failed exit, a signal or a timeout does not reject; a command that could not
   * start or an input that threw does. It does not wait for a background process that holds the output.
   * Up to 64 MiB of unread output is kept for a later reader.
   */
  get status(): Promise<ProcessStatus> {
    return this.#execution.status();
  }

  /** Gives the whole output without its final line end. It waits for the exit, and rejects if the command fails. */
  async line(): Promise<string> {
    return (await this.text()).replace(/\r?\n$/, "");
  }

  /** Parses the output as JSON. Rejects if the command fails, and with a `SyntaxError` if the output is not JSON. */
  async json<T = unknown>(): Promise<T> {
    return parseOutput(await this.text(), this.#execution.invocation) as T;
  }

  /**
   * Reads the output, and gives it with stderr and the status. Bytes that are not UTF-8 become U+FFFD, and an
   * output that was inherited is empty. Rejects only where `status` does.
   */
  result(): Promise<ProcessResult> {
    this.#result ??= collectResult(this.#execution);
    return this.#result;
  }

  /**
   * Gives the first line of stdout that holds a text, matches a pattern or passes a test, and leaves the
   * command running. Rejects if the command ends first. A later call goes on after that line, and a later
   * `kill()` or disposal is no error.
   */
  waitFor(matcher: LineMatcher, options: WaitForOptions = {}): Promise<string> {
    return waitForLine(this.#execution, matcher, options);
  }

  /**
   * Sets the command's input: one string or `Uint8Array` as it is, or an iterable of bytes and lines.
   * Throws if the command has started or has an input, so chain it straight onto `run`.
   */
  writeToStdin(data: StdinData): this {
    feed(data, this.#execution);
    return this;
  }

  /**
   * Signals the command and its descendants. SIGTERM, or the `killSignal` that is the default, is followed by
   * SIGKILL after `killTimeout`. Does nothing once the command is over, and throws for an unknown signal.
   */
  kill(signal?: string): void {
    this.#execution.ending.kill(signal);
  }

  /** The same as `.run`. It also takes a command that was made in the same turn, and returns that. */
  pipe<P extends ProcessEnumerable>(next: P): P;
  pipe(...command: Command): ProcessEnumerable;
  pipe<S>(options: RunOptions<S>, ...command: Command): ProcessEnumerable;
  pipe(...args: unknown[]): ProcessEnumerable {
    const [next] = args;
    if (!(next instanceof ProcessEnumerable)) return runFrom(this, parseRun(args, this.pipe));
    connect(this, next.#execution);
    return next;
  }

  /** Ends the command unless it is about to finish, and waits until it and its descendants are gone. */
  override async [Symbol.asyncDispose](): Promise<void> {
    await super[Symbol.asyncDispose]();
    if (this.#execution.absence) this.#execution.stdout.discard();
    await this.#execution.stop();
  }
}

function connect(source: Enumerable<unknown>, execution: Execution): void {
  if (!(source instanceof ProcessEnumerable)) {
    feed(source as StdinData, execution);
    return;
  }
  const upstream = executionOf(source);
  if (upstream.invocation.settings.stdout !== "piped")
    throw new TypeError("A command that is detached or has inherited stdout has no output to pipe on.");
  refuseInput(execution);
  execution.input = new Link(upstream);
  upstream.next ??= execution;
}

function feed(data: StdinData, execution: Execution): void {
  refuseInput(execution);
  execution.input = new Feed(toByteSource(data), execution.invocation.settings.buffer);
}

/** Throws unless the command can still be given an input. */
function refuseInput({ invocation: { settings }, input, started }: Execution): void {
  if (settings.detached) throw new TypeError("A detached command has no pipes, so it cannot take an input.");
  if (input) throw new TypeError("This command has an input already. Join the two with concat().");
  if (started)
    throw new TypeError(
      "This command has started without an input. Chain writeToStdin() or pipe() straight onto it.",
    );
  if (settings.stdin === "inherit")
    throw new TypeError('A command with stdin: "inherit" cannot take another input. Remove the option.');
}
