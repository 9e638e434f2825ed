import { describe } from "@procflow/iter/engine";
import { node } from "./builtins.js";
import { isRecord, type RunOptions, runSettings, type Settings } from "./options.js";

/** One word of a command. A file URL stands for its path, and any other URL for its text. */
export type Argument = string | number | URL;

/** A program and its arguments. A plain array of strings can be spread too. */
export type Command = [command: string | URL, ...args: Argument[]] | string[];

/** What to run and how, checked at the call. */
export interface Invocation {
  command: [string, ...string[]];
  settings: Settings;
  /** The stack of the call. By the time a command fails, the caller's frames are long gone. */
  origin: { stack?: string };
}

/** Reads the arguments of `run` and its kin. `entry` is the function that the user called. */
export function parseRun(args: unknown[], entry: object): Invocation {
  const [options, ...words] = isRecord(args[0]) ? args : [{}, ...args];
  return toInvocation(runSettings(options as RunOptions), words, entry);
}

export function toInvocation(settings: Settings, words: unknown[], entry: object): Invocation {
  const [program, ...args] = words;
  if (!(program instanceof URL) && (typeof program !== "string" || program === ""))
    throw new TypeError(`The command must be a program's name or path, but got ${describe(program)}.`);
  const origin = {};
  Error.captureStackTrace(origin, entry as () => void);
  const command = [program, ...args].map(toWord) as Invocation["command"];
  return { command, settings, origin };
}

function toWord(word: unknown, index: number): string {
  if (word instanceof URL) return word.protocol === "file:" ? node.url.fileURLToPath(word) : word.href;
  if (Number.isFinite(word)) return String(word);
  if (typeof word === "string" && !word.includes("\0")) return word;
  const place = index === 0 ? "The command" : `Argument ${index}`;
  if (typeof word === "string")
    throw new TypeError(`${place} has a NUL character, which no program can take.`);
  const advice = Array.isArray(word) ? " Spread it: run(command, ...args)." : "";
  const order = isRecord(word) ? " Options go first: run(options, command, ...args)." : "";
  throw new TypeError(
    `${place} must be a string, a number or a URL, but got ${describe(word)}.${advice}${order}`,
  );
}
