import { resolve } from "node:path";
import { quote } from "../errors/render.js";
import type { Invocation } from "../invocation.js";
import { environmentFor } from "./environment.js";
import { isExecutable, placesOf, statOf } from "./find-program.js";
import { NOT_FAKED } from "./stand-in.js";

const SHELL_HABITS: [program: RegExp, instead: string][] = [
  [/^(\w+=|export$)/, "set a variable with the option env"],
  [/^cd$/, "choose the folder with the option cwd"],
  [/\s/, "pass each argument on its own"],
];

/** Finds the guilty path. The system's error blames the program even when `cwd` is at fault. */
export function explainSpawnFailure({ command: [program], settings }: Invocation, error: unknown): string {
  const { code, message } = Object(error);
  if (code === NOT_FAKED) return message;
  if (code === "E2BIG") return "the arguments and environment are too long. Pass the data through stdin.";
  if (code === "EMFILE" || code === "ENFILE" || code === "EAGAIN")
    return `too many processes or open files (${code}). Run fewer commands at once.`;
  const cwd = settings.cwd || ".";
  try {
    const places = placesOf(program, cwd, environmentFor(settings));
    return explainFolder(cwd) ?? explainProgram(program, cwd, places, code) ?? String(message);
  } catch {
    // No relative path can be examined once the parent's own folder has been removed.
    return String(message);
  }
}

function explainFolder(cwd: string): string | undefined {
  const stats = statOf(cwd);
  if (stats === undefined) return `the cwd ${quote(cwd)} does not exist.`;
  if (!stats.isDirectory()) return `the cwd ${quote(cwd)} is a file, not a directory.`;
  return isExecutable(cwd) ? undefined : `no permission to enter the cwd ${quote(cwd)}.`;
}

function explainProgram(program: string, cwd: string, places: string[], code: unknown): string | undefined {
  // A refusal of the arguments is not the fault of a file that would otherwise have run.
  if (code === "EINVAL") return undefined;
  const file = places.find((place) => statOf(place)?.isFile()) ?? places.find(statOf);
  if (file === undefined) {
    const missing = /[/\\]/.test(program)
      ? `${quote(resolve(cwd, program))} was not found.`
      : `${quote(program)} was not found on PATH.`;
    const habit = SHELL_HABITS.find(([pattern]) => pattern.test(program));
    return habit ? `${missing} No shell is involved: ${habit[1]}.` : missing;
  }
  if (statOf(file)?.isDirectory()) return `${quote(file)} is a directory, not a program.`;
  if (!isExecutable(file)) return `${quote(file)} is not executable. Give it permission with chmod +x.`;
  if (code === "ENOENT") return `the interpreter of ${quote(file)} was not found. Check its #! line.`;
  return undefined;
}
