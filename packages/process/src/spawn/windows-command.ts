import { closeSync, openSync, readSync } from "node:fs";
import { quote } from "../errors/render.js";
import { placesOf, statOf } from "./find-program.js";

/** What is handed to the system. `verbatim` says that the arguments are quoted already. */
export interface SystemCommand {
  file: string;
  args: string[];
  verbatim?: boolean;
}

/** The commands that are part of cmd.exe, and have no file. */
export const BUILT_IN =
  /^(assoc|cls|copy|date|del|dir|echo|erase|ftype|md|mkdir|mklink|move|pause|rd|ren|rename|rmdir|set|start|time|title|type|ver|vol)$/i;

/**
 * Windows itself starts only .exe and .com files. A script goes to the program of its #! line, and a .cmd
 * or .bat file, which is what npm installs, to cmd.exe. Throws as a failed spawn would.
 */
export function toWindowsCommand(
  [program, ...args]: [string, ...string[]],
  cwd: string,
  env: NodeJS.ProcessEnv,
  followShebang = true,
): SystemCommand {
  const file = placesOf(program, cwd, env).find((place) => statOf(place)?.isFile());
  if (file === undefined) {
    if (BUILT_IN.test(program)) return throughCmd([program, ...args]);
    // Windows drops dots and spaces from the end of a name, and would run such a file with no quoting.
    if (/\.(bat|cmd)[.\s]*$/i.test(program)) throw refusal("ENOENT", `${quote(program)} was not found.`);
    // The system also finds app aliases, which are no files to us.
    return { file: program, args };
  }
  if (/\.(com|exe)$/i.test(file)) return { file, args };
  const interpreter = followShebang ? interpreterOf(file) : undefined;
  if (interpreter) return toWindowsCommand([...interpreter, file, ...args], cwd, env, false);
  return throughCmd([file, ...args]);
}

function throughCmd(words: string[]): SystemCommand {
  // Quotes do not stop cmd.exe from expanding %NAME% or from ending the command at a line break.
  const unsafe = words.findIndex((word) => /[%\r\n]/.test(word));
  if (unsafe >= 0) {
    const place = unsafe === 0 ? "its path" : `argument ${unsafe}`;
    const advice = "Pass the value in env, or run the program behind it directly, as in node cli.js.";
    throw refusal("EINVAL", `${place} has a % or a line break, which cmd.exe would act on. ${advice}`);
  }
  const line = words.map(quoteForCmd).join(" ");
  const file = process.env.ComSpec ?? "cmd.exe";
  // No AutoRun commands, no expansion of !NAME!, and only the outer quotes removed.
  return { file, args: ["/d", "/v:off", "/s", "/c", `"${line}"`], verbatim: true };
}

/**
 * A batch file parses its arguments a second time, which quotes survive and ^ does not. A quote inside is
 * doubled, so that cmd.exe stays inside quotes, and so are the backslashes before one, for the C runtime.
 */
function quoteForCmd(word: string): string {
  if (/^[\w+./:@\\-]+$/.test(word)) return word;
  return `"${word.replace(/(\\*)("|$)/g, "$1$1$2$2")}"`;
}

/** The words of a #! line, without the folder, which means nothing here. */
function interpreterOf(file: string): [string, ...string[]] | undefined {
  const head = Buffer.alloc(256);
  const fd = openSync(file, "r");
  try {
    readSync(fd, head);
  } finally {
    closeSync(fd);
  }
  const line = /^#!\s*(?:\S*\/)?(?:env\s+(?:-S\s+)?)?([^\s\0][^\r\n\0]*)/.exec(head.toString())?.[1];
  return line?.trim().split(/\s+/) as [string, ...string[]] | undefined;
}

function refusal(code: string, message: string): Error {
  return Object.assign(new Error(message), { code });
}
