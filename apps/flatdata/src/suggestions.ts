// What a command line that cannot work was probably meant to be.
import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { nearestName } from "@procflow/transforms/table";
import { UsageError } from "./report/errors.js";

interface Call {
  command: string;
  operand: string;
  files: readonly string[];
  /** The whole command line. */
  args: readonly string[];
}

type Files = readonly (string | undefined)[];

const TABLE_FILE = /\.(csv|tsv|jsonl?|gz)$/i;
/** A name and an operator. */
const CONDITION = /^[^=<>~/\\]+[=<>~]/;

/** The verbs of other tools, and what does their work here. */
const OTHER_NAMES = new Map(
  Object.entries({
    select: "cut columns drop without",
    filter: "grep search where",
    derive: "mutate put map compute calc",
    frequency: "freq uniq unique distinct",
    dedupe: "dedup",
    stats: "summary describe",
    aggregate: "group groupby agg summarize summarise sum mean pivot",
    rename: "label",
    sample: "shuf",
    cat: "concat stack merge",
    partition: "split",
    view: "table show look pretty",
    head: "slice limit top",
    headers: "header names",
    "<from>2<to>, such as csv2json": "convert",
  }).flatMap(([name, others]) => others.split(" ").map((other) => [other, name] as const)),
);

/** For a first argument that is no command. */
export function suggestCommand(args: readonly string[], commands: readonly string[]): string {
  const [first = "", ...rest] = args;
  if (first.startsWith("-")) return `A command must come before ${first}. See flatdata --help.`;
  if ((!isFile(first) && !/\.[a-z]\w+$/i.test(first)) || OTHER_NAMES.has(first)) {
    const meant = OTHER_NAMES.get(first) ?? nearestName(first, commands);
    return `Unknown command '${first}'. ${meant ? `Did you mean ${meant}?${/^(uniq|distinct)/.test(first) ? " To drop repeated rows, use dedupe." : ""}` : "See flatdata --help."}`;
  }
  const [command = "", ...others] = rest;
  if (commands.includes(command))
    return `The command comes before the file: ${line(command, ...others, first)}`;
  return `A command must come before the file, as in ${line("view", first)}. flatdata --help lists them all.`;
}

/** For a file in the place of the columns or the condition, with none after it. */
export function suggestForOperand(command: string, operand: string, files: Files): string | undefined {
  if (files.some((file) => file !== undefined) || !isFile(operand)) return undefined;
  const wanted = command === "filter" ? "<condition>" : "<columns>";
  return `${operand} is a file, but ${command} takes its ${wanted.slice(1, -1)} first: flatdata ${command} ${wanted} ${asWord(operand)}. ${line("headers", operand)} lists the columns.`;
}

/** The error of a run in which a file does not exist, with what was probably meant. */
export function suggestForMissing(error: Error, missing: string, call: Call): Error {
  const order = suggestOrder(call);
  if (order) return new UsageError(order);
  if ((error.cause as NodeJS.ErrnoException | undefined)?.code !== "ENOENT") return error;
  // With several files, the last may be meant as the output.
  const isLast = call.command !== "join" && call.files.length > 1 && missing === call.files.at(-1);
  const nearest = nearestFile(missing);
  const hints = [
    nearest && `Did you mean ${asWord(nearest)}?`,
    isLast && "If it is the output, put -o before it.",
  ];
  return new Error([error.message, ...hints.filter(Boolean)].join(" "));
}

/** For arguments that are in the wrong order, apart, or without their flag. */
function suggestOrder({ command, operand, files, args }: Call): string | undefined {
  const strays = files.filter((file) => file !== "-" && !existsSync(file));
  const real = files.filter((file) => !strays.includes(file));
  const flags = args.slice(1);
  for (const word of [operand, ...files]) if (flags.includes(word)) flags.splice(flags.lastIndexOf(word), 1);
  const mended = (...words: string[]) => line(command, ...flags, ...words, ...real);

  const [stray] = strays;
  if (stray === undefined) return undefined;
  if (isFile(operand) && strays.length === 1 && !TABLE_FILE.test(stray))
    return `The files come last: ${mended(stray, operand)}`;
  if (/^(head|view)$/.test(command) && /^-?\d+$/.test(stray))
    return `The number of rows takes -n: ${mended("-n", stray.replace("-", ""))}`;
  const isWord = (text: string) =>
    !/[/\\]|\.[a-z]/i.test(text) || (command === "filter" && CONDITION.test(text) && !TABLE_FILE.test(text));
  const areWords = strays.every((each, index) => each === files[index] && isWord(each));
  if (!areWords || real.length === 0) return undefined;
  const list = (words: string[]) => words.join(",").replace(/,+/g, ",");
  const problem = `There is no file ${stray}.`;
  if (command === "stats") return `${problem} Columns take --select: ${mended("--select", list(strays))}`;
  if (command === "filter") {
    const conditions = toConditions([operand, ...strays]);
    const rule = conditions.length > 1 ? "Each further condition takes --and" : "A condition is one argument";
    return `${problem} ${rule}: ${mended(...conditions.flatMap((each) => ["--and", each]).slice(1))}`;
  }
  if (!/^(select|sort|frequency)$/.test(command)) return undefined;
  return `${problem} A list of columns has commas and no spaces: ${mended(list([operand, ...strays]))}`;
}

/** Groups words into conditions. One ends where it is whole, and the words after it make another. */
function toConditions(words: readonly string[]): string[] {
  for (let end = 1; end < words.length; end++) {
    const first = words.slice(0, end).join(" ");
    const hasLink = /^(and|&&?)$/i.test(words[end] as string);
    const rest = words.slice(hasLink ? end + 1 : end);
    const opensAnother = hasLink
      ? CONDITION.test(rest.join(" "))
      : CONDITION.test(rest[0] as string) || /^!?[=<>~]/.test(rest[1] ?? "");
    if (CONDITION.test(first) && opensAnother) return [first, ...toConditions(rest)];
  }
  return [words.join(" ")];
}

/** The file in the same folder whose name is nearest to that of a missing one. */
function nearestFile(path: string): string | undefined {
  try {
    const nearest = nearestName(basename(path), readdirSync(dirname(path)));
    return nearest && nearest !== basename(path) ? join(dirname(path), nearest) : undefined;
  } catch {
    // The folder is missing too, or closed to us, and the plain error says enough.
    return undefined;
  }
}

function line(...words: string[]): string {
  return ["flatdata", ...words.map(asWord)].join(" ");
}

/** As it must be typed in a shell. */
function asWord(text: string): string {
  return /^[\p{L}\p{N}_.,:=/@+-]+$/u.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}
