import type { ChildProcess, spawn } from "node:child_process";
import { createRequire } from "node:module";
import type { Readable } from "node:stream";
import { node } from "../builtins.js";
import type { Invocation } from "../invocation.js";
import type { Exit } from "../outcome.js";
import { openPipe } from "./descriptors.js";

export interface Launched {
  child: ChildProcess;
  /** The streams that make up the output: none, one, or two where stderr is merged in JavaScript. */
  stdout: Readable[];
  stderr: Readable[];
  /** Rejects with the system's error if the program could not be started. */
  exit: Promise<Exit>;
}

const STDIO = { piped: "pipe", tee: "pipe", merge: "pipe", inherit: "inherit", null: "ignore" } as const;

/**
 * Starts a child. It stays in the parent's process group and session, which is what keeps Ctrl-C and
 * prompts on /dev/tty working. Some refusals are thrown, and others reject `exit`.
 */
export function launch(
  { command: [program, ...args], settings }: Invocation,
  stdin: Readable | "pipe" | undefined,
  mark: Record<string, string>,
): Launched {
  const merged = settings.stderr === "merge";
  // Only writes to one and the same pipe keep their order.
  const pipe = merged ? openPipe() : undefined;
  let child: ChildProcess;
  try {
    child = platformSpawn()(program, args, {
      cwd: settings.cwd,
      env: environment({ ...settings.env, ...mark }),
      stdio: [
        stdin ?? STDIO[settings.stdin],
        pipe?.writeEnd ?? STDIO[settings.stdout],
        pipe?.writeEnd ?? STDIO[settings.stderr],
      ],
    });
  } catch (error) {
    pipe?.readEnd.destroy();
    throw error;
  } finally {
    if (pipe) node.fs.closeSync(pipe.writeEnd);
  }
  const exit = new Promise<Exit>((resolve, reject) => {
    child.on("exit", (code, signal) => resolve({ code, signal }));
    child.on("error", reject);
  });
  const stdout = present(pipe?.readEnd, child.stdout, merged ? child.stderr : null);
  return { child, stdout, stderr: merged ? [] : present(child.stderr), exit };
}

/** Only Windows needs cross-spawn, for `.cmd` shims, so nobody else pays for loading it. */
function platformSpawn(): typeof spawn {
  return process.platform === "win32"
    ? createRequire(import.meta.url)("cross-spawn")
    : node.childProcess.spawn;
}

function environment(added: Record<string, string | undefined>): NodeJS.ProcessEnv {
  const env: NodeJS.ProcessEnv = {};
  // Twice as fast as spreading, which asks the system about each variable several times.
  const inherited = process.env;
  for (const name of Object.keys(inherited)) env[name] = inherited[name];
  for (const [name, value] of Object.entries(added)) {
    // Windows ignores case: an added PATH must replace the inherited Path.
    if (process.platform === "win32")
      for (const other of Object.keys(env)) if (other.toUpperCase() === name.toUpperCase()) delete env[other];
    if (value === undefined) delete env[name];
    else env[name] = value;
  }
  return env;
}

function present(...streams: (Readable | null | undefined)[]): Readable[] {
  return streams.filter((stream) => stream != null);
}
