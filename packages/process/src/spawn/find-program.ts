import type { Stats } from "node:fs";
import { accessSync, constants, statSync } from "node:fs";
import { delimiter, extname, resolve } from "node:path";
import { variable } from "./environment.js";

/** The paths at which the system would look for a program, in order. */
export function placesOf(program: string, cwd: string, env: NodeJS.ProcessEnv): string[] {
  const isPath = /[/\\]/.test(program);
  const folders = isPath ? [""] : (variable(env, "PATH") ?? "").split(delimiter);
  if (process.platform !== "win32") return folders.map((folder) => resolve(cwd, folder, program));

  if (!isPath && variable(env, "NoDefaultCurrentDirectoryInExePath") === undefined) folders.unshift("");
  const bare = folders
    .filter((folder, index) => folder !== "" || index === 0)
    .map((folder) => resolve(cwd, folder.replace(/^"(.*)"$/, "$1"), program));
  const extensions = (variable(env, "PATHEXT") ?? ".COM;.EXE;.BAT;.CMD").split(";").filter(Boolean);
  if (extname(program) !== "") extensions.unshift("");
  // A name without an extension comes last: beside npm.cmd lies `npm`, a script for other systems.
  return [...bare.flatMap((place) => extensions.map((extension) => place + extension)), ...bare];
}

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    // A path that cannot be examined is as good as missing.
    return undefined;
  }
}

export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
