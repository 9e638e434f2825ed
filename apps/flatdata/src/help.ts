import { FORMATS, READ_OPTIONS, WRITE_OPTIONS } from "@procflow/table/internal";
import type { Command } from "./command.js";
import { GROUPS } from "./commands/list.js";
import { READING, sharedFlags, WRITING } from "./flags.js";
import type { FlagDefinition } from "./syntax/flag-values.js";

const WIDTH = 80;
const FORMAT_NAMES = FORMATS.map(({ name }) => name).join(", ");
const SHARED = "flatdata help reading and flatdata help writing list the flags that commands share.";

/** The help of the whole program, which fits 80 columns by 24 lines. */
export function overview(): string {
  const entry = (group: string, name: string, summary: string) => group.padEnd(9) + name.padEnd(13) + summary;
  return page([
    "Usage: flatdata <command> [options] [files]",
    ...Object.entries(GROUPS).flatMap(([group, commands]) =>
      commands.map(({ name, summary }, index) => entry(index === 0 ? group : "", name, summary)),
    ),
    entry("Convert", "<from>2<to>", "Such as csv2json, xlsx2csv or csv2parquet"),
    "More: flatdata help <command>, flatdata help reading, flatdata help writing",
  ]);
}

/** The page on the flags that commands share, for `reading` and `writing`. */
export function helpOfTopic(topic: string): string | undefined {
  if (topic !== "reading" && topic !== "writing") return undefined;
  const flags = Object.values(topic === "reading" ? READING : WRITING);
  const formats = topic === "reading" ? FORMAT_NAMES.replace(", markdown", "") : FORMAT_NAMES;
  return page([`Flags for ${topic} a table. The formats are`, `${formats}.`, "", ...listed(flags)]);
}

/** A command's usage, its own flags and its examples. */
export function helpOfCommand(command: Command): string {
  const { name, summary, operand, files, notes = [], examples, own = {} } = command;
  const inputs = { one: "[file]", two: "<left> <right>", many: "[files...]" }[files ?? "one"];
  const flags = [...Object.values(own), ...sharedFlags(command.shows ?? [])];
  return page([
    `Usage: flatdata ${name} [options] ${operand ? `${operand[0]} ` : ""}${inputs}`,
    "",
    `${summary}.`,
    ...(operand ? ["", ...listed([operand])] : []),
    ...(flags.length > 0 ? ["", "Options:", ...listed(flags)] : []),
    ...(notes.length > 0 ? ["", ...notes] : []),
    "",
    "Examples:",
    ...examples.map((example) => `  flatdata ${name} ${example}`),
    "",
    ...wrapped(SHARED, WIDTH),
  ]);
}

function listed(flags: readonly FlagDefinition[]): string[] {
  const shown = flags.filter(([, help]) => help !== "");
  const indent = Math.max(...shown.map(([syntax]) => syntax.length)) + 4;
  return shown.flatMap(([syntax, help]) =>
    wrapped(help + choicesOf(syntax), WIDTH - indent).map(
      (line, index) => (index === 0 ? `  ${syntax}` : "").padEnd(indent) + line,
    ),
  );
}

function choicesOf(syntax: string): string {
  const { value } = [...READ_OPTIONS, ...WRITE_OPTIONS].find(({ flag }) => flag === syntax) ?? {};
  return Array.isArray(value) ? ` (${value.join(value.length > 2 ? ", " : " or ")})` : "";
}

function wrapped(text: string, width: number): string[] {
  return text.match(new RegExp(`\\S(.{0,${width - 2}}\\S)?(?= |$)|\\S+`, "g")) ?? [];
}

function page(lines: readonly string[]): string {
  return `${lines.join("\n")}\n`;
}
