import { closeAll, OPEN } from "../../engine/protocol/protocol.js";
import { type Awaitable, isThenable } from "../../engine/protocol/thenable.js";
import { Attempts } from "./attempts.js";
import { CallSignals } from "./call-signals.js";
import type { CallSettings, Task } from "./options.js";

/** The result of a call whose failure `onError` has dealt with. */
export const SKIPPED: unique symbol = Symbol("skipped");

/** A `$` is a promise that is also a source, and disposing of it ends its process. */
type Command<R> = PromiseLike<R> & AsyncDisposable;

/** Makes the calls of one pass of a concurrent step as its settings say, and stops them. */
export class Calls<T, R> {
  readonly signals: CallSignals;
  private readonly attempts: Attempts | undefined;
  /** Ends one running command. */
  private readonly commands = new Set<(reason: unknown) => Promise<void>>();
  private aborted: { reason: unknown } | undefined = undefined;
  private readonly endings: Promise<void>[] = [];

  constructor(
    private readonly fn: Task<T, Awaitable<R>>,
    private readonly settings: CallSettings<T>,
  ) {
    const { retry, rate, onError } = settings;
    this.signals = new CallSignals(fn.length >= 3);
    this.attempts = retry || rate || typeof onError === "function" ? new Attempts(retry, rate) : undefined;
  }

  /** Does the work for one item. May throw. */
  start(item: T, index: number, signal: AbortSignal): Promise<R | typeof SKIPPED> {
    return this.attempts
      ? this.persist(this.attempts, item, index, signal)
      : this.callOnce(item, index, signal);
  }

  /** Starts no more calls, not even retries. */
  halt(reason: unknown): void {
    this.attempts?.stop(reason);
  }

  /** As `halt`, and tells the running calls to stop. */
  abort(reason: unknown): void {
    if (this.aborted) return;
    this.aborted = { reason };
    this.halt(reason);
    for (const end of this.commands) this.endings.push(end(reason));
    this.signals.abortAll(reason);
  }

  /** Resolves when the commands that `abort` ended are gone. */
  close(): Promise<void> | undefined {
    return closeAll(this.endings.map((ending) => ({ close: () => ending })));
  }

  private async persist(
    attempts: Attempts,
    item: T,
    index: number,
    signal: AbortSignal,
  ): Promise<R | typeof SKIPPED> {
    try {
      return await attempts.run(() => this.callOnce(item, index, signal));
    } catch (error) {
      const { onError } = this.settings;
      // A call that we cut short is no failure of its item.
      if (typeof onError !== "function" || this.aborted) throw error;
      await onError(error, item);
      return SKIPPED;
    }
  }

  private callOnce(item: T, index: number, signal: AbortSignal): Promise<R> {
    const { fn } = this;
    const result = fn(item, index, signal);
    const promise = Promise.resolve(result);
    return promise !== result && isCommand(result) ? this.watch(result, promise) : promise;
  }

  private watch(command: Command<R>, outcome: Promise<R>): Promise<R> {
    return new Promise((resolve, reject) => {
      const end = async (reason: unknown) => {
        // First, as the status of a command that we end must not pass for a result.
        reject(reason);
        try {
          await command[Symbol.asyncDispose]();
        } catch {
          // The reason for the abort is the error to report.
        }
      };
      outcome.then(resolve, reject).then(() => this.commands.delete(end));
      if (this.aborted) this.endings.push(end(this.aborted.reason));
      else this.commands.add(end);
    });
  }
}

function isCommand<R>(result: Awaitable<R>): result is Command<R> {
  return isThenable(result) && OPEN in result && Symbol.asyncDispose in result;
}
