import { quote } from "../errors/render.js";
import type { Settings } from "../options.js";
import { environmentFor } from "../spawn/environment.js";
import { isExecutable, placesOf, statOf } from "../spawn/find-program.js";
import { BUILT_IN } from "../spawn/windows-command.js";
import { isOption, type Line, OPAQUE, programName, type Word } from "./words.js";

/** The commands of a shell that have no file. */
const SHELL_COMMAND = /^(?:cd|echo|exit|export|popd|pushd|set|source|unset)$/;

/** Programs that take a subcommand or another program, so that a program's name is an everyday argument. */
const TAKES_A_COMMAND = new Set(
  `apt apt-get aws brew bun cargo deno docker env find gcloud gh git go helm kubectl make nice node nohup npm npx
   pip pnpm podman python python3 ssh sudo systemctl time timeout uv watch which xargs yarn`.split(/\s+/),
);

/**
 * Throws for a line that is a second command, whose words would otherwise become arguments of the first.
 * A line is suspect if it begins with the name of a program. The layout then tells which the author meant.
 */
export function checkLines(lines: Line[], settings: Settings, doubts: string[]): void {
  const isProgram = (word: Word) => word.bare === word.text && canRun(word.text, settings);
  lines.forEach((line, index) => {
    const reading = index > 0 ? readLine(line, lines.slice(0, index), isProgram) : "arguments";
    if (reading === "arguments") return;
    const start = quote((line.words[0] as Word).text);
    const advice =
      "Give each command a $ of its own. If the line holds arguments, end the line before it with a backslash.";
    if (reading === "command")
      throw new TypeError(
        `A second command needs a shell, and $ runs none: a line begins with ${start}. ${advice}`,
      );
    doubts.push(`The line that begins with ${start} holds arguments, and is not a second command. ${advice}`);
  });
}

function readLine(
  { words, indent = 0 }: Line,
  earlier: Line[],
  isProgram: (word: Word) => boolean,
): "command" | "unsure" | "arguments" {
  const [word] = words as [Word];
  const before = earlier.flatMap((line) => line.words);
  const [program, ...args] = before as [Word, ...Word[]];
  const firstIndent = earlier[0]?.indent;
  if (firstIndent !== undefined && indent > firstIndent) return "arguments";
  // Whoever begins a line with an option knows that a line end is only white space here.
  if (earlier.some((line) => isOption(line.words[0]) && (line.indent ?? 0) <= indent)) return "arguments";
  const repeatsProgram = word.text === program.text && word.bare === program.bare;
  if (repeatsProgram && words.length > 1) return "command";
  if (word.bare.includes(OPAQUE) || isOption(word) || !isProgram(word)) return "arguments";

  const expectsCommand = TAKES_A_COMMAND.has(programName(program)) && !args.some(isProgram);
  // After a first line that begins at the backtick, both arguments and commands are indented.
  const hangs = firstIndent === undefined && indent > 0;
  if (expectsCommand && args.length === 0) return hangs ? "arguments" : "unsure";
  const isList = words.length === 1 && (hangs || before.length === earlier.length);
  return isList || (hangs && expectsCommand) ? "unsure" : "command";
}

function canRun(name: string, settings: Settings): boolean {
  const onWindows = process.platform === "win32";
  if (SHELL_COMMAND.test(name) || (onWindows && BUILT_IN.test(name))) return true;
  // Windows calls every file executable, and looks in the current folder too.
  const runs = (file: string) => (onWindows ? /\.(?:bat|cmd|com|exe)$/i.test(file) : isExecutable(file));
  try {
    const places = placesOf(name, settings.cwd || ".", environmentFor(settings));
    return places.some((place) => statOf(place)?.isFile() && runs(place));
  } catch {
    // No relative path can be examined once the parent's own folder has been removed.
    return false;
  }
}
