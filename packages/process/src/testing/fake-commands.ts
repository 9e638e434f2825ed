import { describe } from "@procflow/iter/engine";
import { quote } from "../errors/render.js";
import { type Interceptor, interceptors, NOT_FAKED } from "../spawn/stand-in.js";
import { playAnswer } from "./play-answer.js";

/** What a faked command prints, and how it exits. By default it prints nothing and succeeds. */
export interface FakeAnswer {
  stdout?: string | Uint8Array;
  stderr?: string | Uint8Array;
  /** The exit code. Default 0. */
  code?: number;
}

/** What `fakeCommands` gives. */
export interface FakeCommands {
  /** Each command that was made, as its program and arguments, in order. Refused ones are listed too. */
  readonly calls: string[][];
  /** Lets commands run again. Commands that were made before still get their answers. */
  restore(): void;
  /** The same as `restore`, for `using`. */
  [Symbol.dispose](): void;
}

/**
 * Answers the commands of `$`, `run` and `Process` in a test, so that none of them runs.
 *
 * Each key holds the first words of a command, and the longest key that fits gives the answer. A command that
 * no key fits fails with a `SpawnError`. A faked command prints at once, and exits when its input has ended.
 * The fakes hold for the whole thread, so tests that use them must not run concurrently.
 *
 * @example
 * using commands = fakeCommands({ "git branch": { stdout: "main\n" }, "npm publish": { code: 1 } });
 */
export function fakeCommands(answers: Record<string, FakeAnswer>): FakeCommands {
  if (!isObject(answers))
    throw new TypeError(`fakeCommands needs an object of answers, but got ${describe(answers)}.`);
  const entries = Object.entries(answers)
    .map(([key, answer]) => ({ words: wordsOf(key), answer: checked(key, answer) }))
    .sort((a, b) => b.words.length - a.words.length);
  const calls: string[][] = [];
  const intercept: Interceptor = (command) => {
    calls.push([...command]);
    const entry = entries.find(({ words }) => words.every((word, index) => word === command[index]));
    return (settings, stdin) => {
      if (!entry) throw notListed(Object.keys(answers));
      return playAnswer(entry.answer, settings, stdin);
    };
  };
  const inForce = interceptors();
  inForce.push(intercept);
  const restore = () => {
    if (inForce.includes(intercept)) inForce.splice(inForce.indexOf(intercept), 1);
  };
  return { calls, restore, [Symbol.dispose]: restore };
}

function wordsOf(key: string): string[] {
  if (key.trim() === "")
    throw new TypeError('fakeCommands: a key must hold the first words of a command, such as "git status".');
  return key.trim().split(/\s+/);
}

function checked(key: string, answer: FakeAnswer): Required<FakeAnswer> {
  const refuse = (what: string) => new TypeError(`fakeCommands: the answer for ${describe(key)} ${what}.`);
  if (!isObject(answer))
    throw refuse(`must be an object such as { stdout: "…" }, but got ${describe(answer)}`);
  const { stdout = "", stderr = "", code = 0, ...others } = answer;
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) throw refuse(`has "${unknown}". An answer can have stdout, stderr and code`);
  for (const [name, output] of Object.entries({ stdout, stderr }))
    if (typeof output !== "string" && !ArrayBuffer.isView(output))
      throw refuse(`needs a string or a Uint8Array as ${name}, but got ${describe(output)}`);
  if (!Number.isInteger(code) || code < 0)
    throw refuse(`needs a whole number of 0 or more as code, but got ${describe(code)}`);
  return { stdout, stderr, code };
}

function notListed(keys: string[]): Error {
  const listed = keys.length > 0 ? ` It answers ${keys.map(quote).join(", ")}.` : "";
  const message = `fakeCommands has no answer for it. Add its first words as a key.${listed}`;
  return Object.assign(new Error(message), { code: NOT_FAKED });
}

function isObject(value: unknown): boolean {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
