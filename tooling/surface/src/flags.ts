import { spawnSync } from "node:child_process";

/** The pages of `flatdata help` that list the flags which commands share. */
const SHARED_TOPICS = ["reading", "writing"];
const HELP_FLAGS = ["-h", "--help"];
const UNKNOWN_FLAG = "--zzzzzzzz";

/** A valid value for each flag that refuses "1". */
const SAMPLE_VALUES: Record<string, string> = {
  "--decimal": ",",
  "--encoding": "utf-8",
  "--from": "csv",
  "--memory": "64M",
  "--to": "csv",
  "--tsv": "plain",
  "--types": "auto",
};

/** The commands that flatdata's help names: each format's conversions, and the rest. */
export function commandsOf(bin: string): string[] {
  const help = run(bin, ["--help"]).stdout;
  const listed = [...help.matchAll(/^.{8} ([a-z]+) {2}/gm)].map(([, name]) => name as string);
  const formats = ["csv", "tsv", "json", "record", "lazyrow"];
  const conversions = formats.flatMap((from) => formats.map((to) => `${from}2${to}`));
  return [...conversions, ...listed];
}

/** Each spelling of each documented flag of a command, with `=` after one that takes a value. */
export function flagsOf(bin: string, command: string): string[] {
  const own = flagsIn(run(bin, [command, "--help"]).stdout);
  const shared = SHARED_TOPICS.flatMap((topic) => flagsIn(run(bin, ["help", topic]).stdout));
  const accepted = shared.filter((flag) => refusalOf(bin, command, [...own, flag]) === undefined);
  return [...new Set([...own, ...accepted])];
}

/**
 * What flatdata says against these flags, or undefined if the command accepts them all. One run tries the
 * whole list: it ends with an unknown flag, which must be the first thing that flatdata objects to.
 */
export function refusalOf(bin: string, command: string, flags: string[]): string | undefined {
  for (const flag of flags.filter((one) => HELP_FLAGS.includes(one))) {
    const { status, stderr } = run(bin, [command, flag]);
    if (status !== 0) return stderr;
  }
  const fileFlag = flags.includes("-i=") ? "-i" : "-o";
  const words = flags
    .filter((flag) => !HELP_FLAGS.includes(flag))
    .flatMap((flag) => wordsFor(flag, fileFlag));
  const { stderr } = run(bin, [command, ...words, UNKNOWN_FLAG]);
  return stderr.includes(UNKNOWN_FLAG) ? undefined : stderr;
}

function wordsFor(flag: string, fileFlag: string): string[] {
  // If a switch came to need a value, it would swallow `fileFlag`, and leave the last word as an unknown flag.
  if (!flag.endsWith("=")) return [flag, fileFlag, `--no-value-for${flag}`];
  const name = flag.slice(0, -1);
  const value = SAMPLE_VALUES[name] ?? "1";
  return name.startsWith("--") ? [flag + value] : [name, value];
}

function flagsIn(help: string): string[] {
  const lines = help.matchAll(/^ {2,6}(?:(-\w), )?(--[\w-]+)( <)?/gm);
  return [...lines].flatMap(([, short, long, value]) =>
    [short, long].flatMap((flag) => (flag ? [flag + (value ? "=" : "")] : [])),
  );
}

function run(bin: string, words: string[]) {
  return spawnSync(process.execPath, [bin, ...words], { encoding: "utf8", input: "" });
}
