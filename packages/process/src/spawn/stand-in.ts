import type { Readable } from "node:stream";
import type { Settings } from "../options.js";
import type { Launched } from "./launch.js";

/** Does what `launch` does for one command, without starting a process. */
export type StandIn = (settings: Settings, stdin: Readable | "pipe" | undefined) => Launched;

/** Is told of each command as it is made, and gives what will take its place. */
export type Interceptor = (command: readonly string[]) => StandIn;

/** The `code` with which a stand-in refuses a command that it has no answer for. */
export const NOT_FAKED = "ERR_NOT_FAKED";

const INTERCEPTORS = Symbol.for("procflow.interceptors");

/**
 * The interceptors in force, of which the last one answers. The list is global because a test runner may load
 * this package twice, and the other copy must not run the real command.
 */
export function interceptors(): Interceptor[] {
  const shared = globalThis as { [INTERCEPTORS]?: Interceptor[] };
  shared[INTERCEPTORS] ??= [];
  return shared[INTERCEPTORS];
}
