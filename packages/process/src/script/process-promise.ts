import { Enumerable } from "@procflow/iter";
import type { Execution } from "../execution.js";
import { type Command, type Invocation, isTemplate, parseRun } from "../invocation.js";
import { type RunOptions, runSettings } from "../options.js";
import { type ProcessStatus, withTimedOut } from "../outcome.js";
import { executionOf, ProcessEnumerable, schedule } from "../run.js";
import { parseTemplate, type TemplateValue } from "./template.js";

/**
 * `await` calls `then` only in a microtask, and so do `Promise.all` and the return from an async function.
 * The start waits this many rounds to learn whether the command is to have the terminal.
 */
const ROUNDS_UNTIL_START = 8;

export let createPromise: (invocation: Invocation, source?: ProcessEnumerable) => ProcessPromise;

/**
 * A command made by `$`. Awaited by itself, it shares the parent's stdin, stdout and stderr, and gives its
 * status or throws a `ProcessError`. An input, a `stderr` or an `fnStderr` that you gave it still holds.
 * If you read its output, it behaves as a command from `run` does.
 */
export class ProcessPromise extends ProcessEnumerable implements Promise<ProcessStatus> {
  #end: Promise<ProcessStatus> | undefined;

  static {
    createPromise = (invocation, source) =>
      new ProcessPromise(schedule(invocation, ROUNDS_UNTIL_START, source));
  }

  get [Symbol.toStringTag](): string {
    return "ProcessPromise";
  }

  // biome-ignore lint/suspicious/noThenProperty: being awaited is what this class is for
  then<A = ProcessStatus, B = never>(
    onSuccess?: ((status: ProcessStatus) => A | PromiseLike<A>) | null,
    // biome-ignore lint/suspicious/noExplicitAny: as in Promise
    onFailure?: ((error: any) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.#end ??= awaitEnd(executionOf(this));
    return this.#end.then(onSuccess, onFailure);
  }

  // biome-ignore lint/suspicious/noExplicitAny: as in Promise
  catch<B = never>(onFailure?: ((error: any) => B | PromiseLike<B>) | null): Promise<ProcessStatus | B> {
    return this.then(undefined, onFailure);
  }

  finally(onEnd?: (() => void) | null): Promise<ProcessStatus> {
    return this.then().finally(onEnd);
  }

  /** Feeds the output to another command, which can be awaited too. */
  override run(...command: Command): ProcessPromise;
  override run<S>(options: RunOptions<S>, ...command: Command): ProcessPromise;
  override run(...args: unknown[]): ProcessPromise {
    return createPromise(parseRun(args, this.run), this);
  }

  /** As `.run`. A template is read as by `$`, and runs with this command's `cwd`, `env`, `preferLocal` and `verbose`. */
  override pipe(template: TemplateStringsArray, ...values: TemplateValue[]): ProcessPromise;
  override pipe<P extends ProcessEnumerable>(next: P): P;
  override pipe(...command: Command): ProcessPromise;
  override pipe<S>(options: RunOptions<S>, ...command: Command): ProcessPromise;
  override pipe(...args: unknown[]): ProcessEnumerable {
    const [first, ...values] = args;
    if (first instanceof ProcessEnumerable) return super.pipe(first);
    if (!isTemplate(first)) return createPromise(parseRun(args, this.pipe), this);
    const { cwd, env, preferLocal, verbose } = executionOf(this).invocation.settings;
    const settings = runSettings({ cwd, env, preferLocal, verbose });
    return createPromise(parseTemplate(settings, first, values, this.pipe), this);
  }
}

async function awaitEnd(execution: Execution): Promise<ProcessStatus> {
  const { stdout, printed } = execution;
  execution.awaited = true;
  // A reader that comes in the same turn, as after `command.catch(…)`, still gets the output.
  await undefined;
  if (stdout.state === "unread" && !printed.isWatched && !execution.invocation.settings.detached) {
    if (!execution.started) shareTerminal(execution);
    // It has a pipe already, so the output can only be passed on.
    else await new Enumerable(stdout.source).toStdout();
  }
  await stdout.watchedUntil(execution.verdict());
  return withoutOutput(await execution.status());
}

function shareTerminal({ invocation: { settings }, input, stdout }: Execution): void {
  if (!input) settings.stdin = "inherit";
  settings.stdout = "inherit";
  if (settings.stderrIsDefault) settings.stderr = "inherit";
  settings.foreground = true;
  stdout.refuse(new TypeError(`This command was awaited, so its output went to stdout. ${HOW_TO_READ}`));
}

const HOW_TO_READ = "To get it, write await $`…`.text() or await $`…`.result().";

/** In other libraries the result has the output, and `undefined` in its place would go unnoticed. */
function withoutOutput(status: ProcessStatus): ProcessStatus {
  const get = () => {
    throw new TypeError(`An awaited command gives its status, and not its output. ${HOW_TO_READ}`);
  };
  return Object.defineProperties(withTimedOut({ ...status }, status.timedOut), {
    stdout: { get },
    stderr: { get },
  });
}
