import { Enumerable, type LinesOrBytes, type Writable } from "@procflow/iter";
import { describe } from "@procflow/iter/engine";
import { Execution } from "./execution.js";
import { type Argument, toInvocation } from "./invocation.js";
import { type ProcessOptions, processSettings } from "./options.js";
import type { ProcessStatus } from "./outcome.js";
import { Feed, type StdinData, toByteSource } from "./stdio/feed.js";
import { Stdin } from "./stdio/stdin.js";

/** The low-level handle to a command, for talking to it or reading its two outputs apart. It starts at once. */
export class Process<S = unknown> {
  readonly #execution: Execution;
  readonly #stdin: Stdin | undefined;
  readonly #stdout: Enumerable<Uint8Array> | undefined;
  readonly #stderr: Enumerable<Uint8Array> | undefined;

  /** Throws for a bad option or argument. A command that cannot start fails `status` and `stdout`. */
  constructor(options: ProcessOptions<S>, command: string | URL, args: readonly Argument[] = []) {
    if (!Array.isArray(args))
      throw new TypeError(`The arguments must be an array, but got ${describe(args)}.`);
    const settings = processSettings(options);
    const execution = new Execution(toInvocation(settings, [command, ...args], Process));
    if (settings.stdin === "piped") {
      this.#stdin = new Stdin();
      execution.input = new Feed(toByteSource(this.#stdin.source), settings.buffer);
    }
    if (settings.stdout === "piped") this.#stdout = new Enumerable(execution.stdout.source);
    if (execution.stderr.output) this.#stderr = new Enumerable(execution.stderr.output.source);
    this.#execution = execution;
    execution.start();
  }

  /** The child's id, or undefined if it could not be started. */
  get pid(): number | undefined {
    return this.#execution.pid;
  }

  /** How the command ended. It rejects only if the command could not start or its input threw. */
  get status(): Promise<ProcessStatus> {
    return this.#execution.status();
  }

  /** Takes bytes and lines. Writes resolve `false` once the child has gone. Throws unless it is `"piped"`. */
  get stdin(): Writable<LinesOrBytes> {
    return piped("stdin", this.#stdin);
  }

  /** The output, followed by the command's error if it fails. Throws unless it is `"piped"`. */
  get stdout(): Enumerable<Uint8Array> {
    return piped("stdout", this.#stdout);
  }

  /** Leaving this one early does not end the command. Throws unless it is `"piped"`. */
  get stderr(): Enumerable<Uint8Array> {
    return piped("stderr", this.#stderr);
  }

  /**
   * Writes `data` and closes stdin. The promise never rejects: an input that throws fails `stdout` and
   * `status` with an `UpstreamError`. Throws unless stdin is `"piped"`.
   */
  writeToStdin(data: StdinData): Promise<void> {
    const stdin = piped("stdin", this.#stdin);
    // `writeTo` has passed the error on to stdin, from where it reaches the output.
    return new Enumerable<LinesOrBytes>(toByteSource(data)).writeTo(stdin).catch(() => {});
  }

  /** Signals the command and its descendants, as `kill` of `run` does. */
  kill(signal?: string): void {
    this.#execution.ending.kill(signal);
  }

  /**
   * Closes stdin, ends the command unless it finishes within 250 ms, and waits until it is gone. Its output can
   * still be read.
   */
  async close(): Promise<void> {
    await this.#stdin?.close();
    await this.#execution.stop();
  }

  /** The same as `close`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}

function piped<T>(name: string, stream: T | undefined): T {
  if (stream === undefined)
    throw new TypeError(`The ${name} of this Process is not piped. Pass ${name}: "piped".`);
  return stream;
}
