import { Enumerable } from "@procflow/iter";
import { Execution } from "./execution.js";
import { type Command, type Invocation, parseRun } from "./invocation.js";
import type { RunOptions } from "./options.js";
import type { ProcessResult, ProcessStatus } from "./outcome.js";
import { collectResult } from "./result.js";
import { Feed, type Input, type StdinData, toByteSource } from "./stdio/feed.js";
import { Link } from "./stdio/link.js";

/**
 * Runs a command, without a shell, and gives its stdout. The child starts at first use or in the next
 * microtask. A bad option or argument throws here; how the command fails is thrown to the reader of its
 * output, as a `ProcessError`, after the output itself.
 */
export function run(...command: Command): ProcessEnumerable;
export function run<S>(options: RunOptions<S>, ...command: Command): ProcessEnumerable;
export function run(...args: unknown[]): ProcessEnumerable {
  return create(parseRun(args, run));
}

/** Runs a command with `source` as its input. */
export function runFrom(source: Enumerable<unknown>, invocation: Invocation): ProcessEnumerable {
  refuseInherited(invocation);
  if (!(source instanceof ProcessEnumerable))
    return create(invocation, new Feed(toByteSource(source as StdinData), invocation.settings.buffer));
  const upstream = executionOf(source);
  const command = create(invocation, new Link(upstream));
  upstream.next ??= executionOf(command);
  return command;
}

let create: (invocation: Invocation, input?: Input) => ProcessEnumerable;
let executionOf: (command: ProcessEnumerable) => Execution;

/** The stdout of a command, which can be read once, and the handle to that command. Made by `run`. */
export class ProcessEnumerable extends Enumerable<Uint8Array> {
  readonly #execution: Execution;
  #result: Promise<ProcessResult> | undefined;

  static {
    executionOf = (command) => command.#execution;
    create = (invocation, input) => {
      const execution = new Execution(invocation);
      execution.input = input;
      queueMicrotask(() => execution.start());
      return new ProcessEnumerable(execution);
    };
  }

  private constructor(execution: Execution) {
    super(execution.stdout.source);
    this.#execution = execution;
  }

  /** The child's id, or undefined if it could not be started. */
  get pid(): number | undefined {
    this.#execution.start();
    return this.#execution.pid;
  }

  /**
   * How the command ended. A failed exit, a signal or a timeout does not reject; a command that could not
   * start or an input that threw does. Up to 64 MiB of unread output is kept for a later reader.
   */
  get status(): Promise<ProcessStatus> {
    return this.#execution.status();
  }

  /** Reads the output, and gives it with stderr and the status. Rejects only where `status` does. */
  result(): Promise<ProcessResult> {
    this.#result ??= collectResult(this.#execution);
    return this.#result;
  }

  /**
   * Sets the command's input: one string or `Uint8Array` as it is, or an iterable of bytes and lines.
   * Throws if the command has started or has an input, so chain it straight onto `run`.
   */
  writeToStdin(data: StdinData): this {
    const execution = this.#execution;
    refuseInherited(execution.invocation);
    if (execution.input)
      throw new TypeError("This command has an input already. Join the two with concat().");
    if (execution.started)
      throw new TypeError(
        "This command has started with an empty stdin. Chain writeToStdin() straight onto run().",
      );
    execution.input = new Feed(toByteSource(data), execution.invocation.settings.buffer);
    return this;
  }

  /**
   * Signals the command and its descendants. SIGTERM, the default, is followed by SIGKILL after
   * `killTimeout`. Does nothing once the command is over, and throws for an unknown signal.
   */
  kill(signal = "SIGTERM"): void {
    this.#execution.kill(signal);
  }

  /** The same as `.run`. */
  pipe(...command: Command): ProcessEnumerable;
  pipe<S>(options: RunOptions<S>, ...command: Command): ProcessEnumerable;
  pipe(...args: unknown[]): ProcessEnumerable {
    return runFrom(this, parseRun(args, this.pipe));
  }

  /** Ends the command unless it is about to finish, also if its output went to `result()` or a next stage. */
  override async [Symbol.asyncDispose](): Promise<void> {
    await super[Symbol.asyncDispose]();
    await this.#execution.stop();
  }
}

function refuseInherited({ settings }: Invocation): void {
  if (settings.stdin === "inherit")
    throw new TypeError('A command with stdin: "inherit" cannot take another input. Remove the option.');
}
