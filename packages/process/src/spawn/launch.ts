import type { ChildProcess } from "node:child_process";
import { spawn } from "node:child_process";
import { closeSync } from "node:fs";
import type { Readable, Writable } from "node:stream";
import type { Invocation } from "../invocation.js";
import type { Exit } from "../outcome.js";
import { nameOutput, openPipe } from "./descriptors.js";
import { environmentFor } from "./environment.js";
import { type SystemCommand, toWindowsCommand } from "./windows-command.js";

export interface Launched {
  /** A stand-in has no child, and takes its signals through `signal`. */
  child?: ChildProcess;
  signal?(name: NodeJS.Signals): void;
  stdin: Writable | null;
  /** The streams that make up the output: none, one, or two where stderr is merged in JavaScript. */
  stdout: Readable[];
  stderr: Readable[];
  /** The system's name for the child's stdout, where it has one. */
  outputName?: string;
  /** Rejects with the system's error if the program could not be started. */
  exit: Promise<Exit>;
}

const STDIO = {
  piped: "pipe",
  tee: "pipe",
  capture: "pipe",
  merge: "pipe",
  inherit: "inherit",
  null: "ignore",
} as const;

/**
 * Starts a child. Unless detached, it stays in the parent's process group and session, which is what keeps
 * Ctrl-C and prompts on /dev/tty working. Some refusals are thrown, and others reject `exit`.
 */
export function launch(
  { command, settings }: Invocation,
  stdin: Readable | "pipe" | undefined,
  mark: Record<string, string>,
): Launched {
  const { cwd, detached } = settings;
  const env = environmentFor(settings, mark);
  const { file, args, verbatim }: SystemCommand =
    process.platform === "win32"
      ? toWindowsCommand(command, cwd || ".", env)
      : { file: command[0], args: command.slice(1) };
  const merged = settings.stderr === "merge";
  const inherited = settings.stdout === "inherit" ? 1 : undefined;
  // Only writes to one and the same pipe keep their order.
  const pipe = merged && !inherited ? openPipe() : undefined;
  const output = pipe?.writeEnd ?? inherited;
  let child: ChildProcess;
  let outputName: string | undefined;
  try {
    child = spawn(file, args, {
      cwd,
      env,
      detached,
      windowsVerbatimArguments: verbatim,
      stdio: [
        stdin ?? STDIO[settings.stdin],
        pipe?.writeEnd ?? STDIO[settings.stdout],
        (merged ? output : undefined) ?? STDIO[settings.stderr],
      ],
    });
    outputName = nameOutput(child, output);
  } catch (error) {
    pipe?.readEnd.destroy();
    throw error;
  } finally {
    if (pipe) closeSync(pipe.writeEnd);
  }
  const exit = new Promise<Exit>((resolve, reject) => {
    child.on("exit", (code, signal) => resolve({ code, signal }));
    child.on("error", reject);
  });
  const stdout = present(pipe?.readEnd, child.stdout, merged ? child.stderr : null);
  return { child, stdin: child.stdin, stdout, stderr: merged ? [] : present(child.stderr), outputName, exit };
}

function present(...streams: (Readable | null | undefined)[]): Readable[] {
  return streams.filter((stream) => stream != null);
}
