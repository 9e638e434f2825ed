import type { Stats } from "node:fs";
import { node } from "../builtins.js";
import { quote } from "../errors/render.js";
import type { Invocation } from "../invocation.js";

/** Finds the guilty path. The system's error blames the program even when `cwd` is at fault. */
export function explainSpawnFailure({ command: [program], settings }: Invocation, error: unknown): string {
  const { code, message } = Object(error);
  if (code === "E2BIG") return "the arguments and environment are too long. Pass the data through stdin.";
  if (code === "EMFILE" || code === "ENFILE" || code === "EAGAIN")
    return `too many processes or open files (${code}). Run fewer commands at once.`;
  const cwd = settings.cwd || ".";
  const path = settings.env?.PATH ?? process.env.PATH ?? "";
  return explainFolder(cwd) ?? explainProgram(program, cwd, path, code) ?? String(message);
}

function explainFolder(cwd: string): string | undefined {
  const stats = statOf(cwd);
  if (stats === undefined) return `the cwd ${quote(cwd)} does not exist.`;
  if (!stats.isDirectory()) return `the cwd ${quote(cwd)} is a file, not a directory.`;
  return isExecutable(cwd) ? undefined : `no permission to enter the cwd ${quote(cwd)}.`;
}

function explainProgram(program: string, cwd: string, path: string, code: unknown): string | undefined {
  const isPath = /[/\\]/.test(program);
  const places = (isPath ? [""] : path.split(node.path.delimiter)).map((folder) =>
    node.path.resolve(cwd, folder, program),
  );
  const file = places.find(statOf);
  if (file === undefined) {
    const missing = isPath
      ? `${quote(places[0] as string)} was not found.`
      : `${quote(program)} was not found on PATH.`;
    return /\s/.test(program) ? `${missing} No shell is involved: pass each argument on its own.` : missing;
  }
  if (statOf(file)?.isDirectory()) return `${quote(file)} is a directory, not a program.`;
  if (!isExecutable(file)) return `${quote(file)} is not executable. Give it permission with chmod +x.`;
  if (code === "ENOENT") return `the interpreter of ${quote(file)} was not found. Check its #! line.`;
  return undefined;
}

function statOf(path: string): Stats | undefined {
  try {
    return node.fs.statSync(path);
  } catch {
    // A path that cannot be examined is as good as missing.
    return undefined;
  }
}

function isExecutable(path: string): boolean {
  try {
    node.fs.accessSync(path, node.fs.constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
