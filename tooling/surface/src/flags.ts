import { execFileSync } from "node:child_process";

/** The commands that flatdata's help names: each format's conversions, and the rest. */
export function commandsOf(bin: string): string[] {
  const help = helpOf(bin, []);
  const listed = [...help.matchAll(/^ {2}([a-z]+) {2}/gm)].map(([, name]) => name as string);
  const formats = ["csv", "tsv", "json", "record", "lazyrow"];
  const conversions = formats.flatMap((from) => formats.map((to) => `${from}2${to}`));
  return [...conversions, ...listed.filter((name) => !formats.includes(name))];
}

/** Each spelling of each flag of a command, with `=` after one that takes a value. */
export function flagsOf(bin: string, command: string): string[] {
  const lines = helpOf(bin, [command]).matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)( <)?/gm);
  return [...lines].flatMap(([, short, long, value]) =>
    [short, long].flatMap((flag) => (flag ? [flag + (value ? "=" : "")] : [])),
  );
}

function helpOf(bin: string, words: string[]): string {
  return execFileSync(process.execPath, [bin, ...words, "--help"], { encoding: "utf8" });
}
