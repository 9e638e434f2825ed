import { delimiter, dirname, join, resolve } from "node:path";
import type { Settings } from "../options.js";

const ON_WINDOWS = process.platform === "win32";
/** Where a program is looked for when there is no PATH. */
const DEFAULT_PATH = ON_WINDOWS ? "" : "/usr/bin:/bin";

/** The whole environment of a child. */
export function environmentFor(settings: Settings, mark?: Record<string, string>): NodeJS.ProcessEnv {
  const env: NodeJS.ProcessEnv = {};
  // Twice as fast as spreading, which asks the system about each variable several times.
  const inherited = process.env;
  for (const name of Object.keys(inherited)) env[name] = inherited[name];
  // Shells and make trust PWD, and Windows has it only under a shell that sets it.
  if (settings.cwd && (!ON_WINDOWS || env.PWD)) env.PWD = resolve(settings.cwd);
  for (const [name, value] of Object.entries({ ...settings.env, ...mark })) setVariable(env, name, value);
  if (settings.preferLocal) {
    const folders = [...localFolders(settings.cwd), variable(env, "PATH") ?? DEFAULT_PATH];
    setVariable(env, "PATH", folders.filter(Boolean).join(delimiter));
  }
  return env;
}

export function variable(env: NodeJS.ProcessEnv, name: string): string | undefined {
  return env[spellings(env, name)[0] ?? name];
}

function setVariable(env: NodeJS.ProcessEnv, name: string, value: string | undefined): void {
  for (const other of spellings(env, name)) delete env[other];
  if (value !== undefined) env[name] = value;
}

/** Windows ignores case: an added PATH must replace the inherited Path. */
function spellings(env: NodeJS.ProcessEnv, name: string): string[] {
  return ON_WINDOWS ? Object.keys(env).filter((other) => other.toUpperCase() === name.toUpperCase()) : [name];
}

/** node_modules/.bin of a folder and of each above it, nearest first. */
function localFolders(cwd = ""): string[] {
  const folders: string[] = [];
  try {
    folders.push(resolve(cwd));
  } catch {
    // The parent's own folder has been removed, which does not keep a program on PATH from running.
  }
  for (const folder of folders) if (dirname(folder) !== folder) folders.push(dirname(folder));
  // PATH has no way to write a folder with its own delimiter in the name.
  return folders
    .filter((folder) => !folder.includes(delimiter))
    .map((folder) => join(folder, "node_modules", ".bin"));
}
