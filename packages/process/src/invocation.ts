import { fileURLToPath } from "node:url";
import { describe } from "@procflow/iter/engine";
import { isRecord, type RunOptions, runSettings, type Settings } from "./options.js";

/** One word of a command. A file URL stands for its path, and any other URL for its text. */
export type Argument = string | number | URL;

/** A program and its arguments, to be spread into `run`. */
export type Cmd = [command: string | URL, ...args: Argument[]];

/** A plain array of strings can be spread too. */
export type Command = Cmd | string[];

/** What to run and how, checked at the call. */
export interface Invocation {
  command: [string, ...string[]];
  settings: Settings;
  /** The stack of the call. By the time a command fails, the caller's frames are long gone. */
  origin: { stack?: string };
}

/** Reads the arguments of `run` and its kin. `entry` is the function that the user called. */
export function parseRun(args: unknown[], entry: object): Invocation {
  if (isTemplate(args[0]))
    throw new TypeError('This takes words, as in run("git", "status"). For a template, use $`git status`.');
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

export function isTemplate(value: unknown): value is TemplateStringsArray {
  return Array.isArray(value) && "raw" in value;
}

/** The text of an `Argument`, and undefined for any other value. */
export function textOf(value: unknown): string | undefined {
  if (value instanceof URL) return value.protocol === "file:" ? fileURLToPath(value) : value.href;
  return typeof value === "string" || Number.isFinite(value) ? String(value) : undefined;
}

function toWord(word: unknown, index: number): string {
  const text = textOf(word);
  if (text !== undefined && !text.includes("\0")) return text;
  const place = index === 0 ? "The command" : `Argument ${index}`;
  if (text !== undefined) throw new TypeError(`${place} has a NUL character, which no program can take.`);
  const advice = Array.isArray(word) ? " Spread it: run(command, ...args)." : "";
  const order = isRecord(word) ? " Options go first: run(options, command, ...args)." : "";
  throw new TypeError(
    `${place} must be a string, a number or a URL, but got ${describe(word)}.${advice}${order}`,
  );
}
