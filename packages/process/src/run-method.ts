import { Enumerable, type LinesOrBytes } from "@procflow/iter";
import { type Command, parseRun } from "./invocation.js";
import type { RunOptions } from "./options.js";
import { type ProcessEnumerable, runFrom } from "./run.js";

declare module "@procflow/iter" {
  interface Enumerable<T> {
    /**
     * Feeds the items to a command, and gives its stdout. Bytes pass unchanged, and a string is a line.
     * If the items fail and the command does not, its reader gets an `UpstreamError`.
     */
    run(this: AsyncIterable<LinesOrBytes>, ...command: Command): ProcessEnumerable;
    run<S>(this: AsyncIterable<LinesOrBytes>, options: RunOptions<S>, ...command: Command): ProcessEnumerable;
  }
}

function run(this: Enumerable<unknown>, ...args: unknown[]): ProcessEnumerable {
  return runFrom(this, parseRun(args, run));
}

// Not enumerable, like the methods of the class itself.
Object.defineProperty(Enumerable.prototype, "run", { value: run, writable: true, configurable: true });
