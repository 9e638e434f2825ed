import { existsSync } from "node:fs";
import { version } from "../package.json";
import type { Command } from "./command.js";
import { allConversions, conversionNamed } from "./commands/convert.js";
import { GROUPS } from "./commands/list.js";
import { type Flags, sharedFlags } from "./flags.js";
import { UsageError } from "./report/errors.js";
import { writeStandard } from "./report/stderr.js";
import { runJob } from "./run-job.js";
import { type CommandLine, keyOf, parseCommandLine, spellingsOf } from "./syntax/command-line.js";
import type { FlagDefinition } from "./syntax/flag-values.js";

const HELP: FlagDefinition = ["-h, --help", ""];
const VERSION: FlagDefinition = ["-V, --version", ""];

/** Runs a command line, and gives the exit status. Rejects with an error that is one line. */
export async function runProgram(args: readonly string[]): Promise<number> {
  const [name, ...rest] = args;
  if (name === undefined) return show(process.stderr, (await import("./help.js")).overview(), 2);
  if (name === "help" || spellingsOf(HELP[0]).includes(name))
    return showHelp(name === "help" ? rest[0] : undefined);
  if (spellingsOf(VERSION[0]).includes(name)) return show(process.stdout, `${version}\n`);

  const command = commandNamed(name) ?? (await refuseCommand(args));
  const own = Object.values(command.own ?? {});
  const taken = new Set(own.map(([syntax]) => keyOf(syntax)));
  const definitions = [
    ...sharedFlags(command.flags.filter((flag) => !taken.has(flag))),
    ...own,
    HELP,
    VERSION,
  ];
  const line = parseCommandLine(rest, definitions, `See flatdata ${name} --help.`);
  if (line.flags.help) return showHelp(name);
  if (line.flags.version) return show(process.stdout, `${version}\n`);
  await runCommand(command, line, args);
  return 0;
}

function commandNamed(name: string): Command | undefined {
  return (
    Object.values(GROUPS)
      .flat()
      .find((command) => command.name === name) ?? conversionNamed(name)
  );
}

async function refuseCommand(args: readonly string[]): Promise<never> {
  const names = [...Object.values(GROUPS).flat(), ...allConversions()].map(({ name }) => name);
  throw new UsageError((await import("./suggestions.js")).suggestCommand(args, names));
}

async function showHelp(topic: string | undefined): Promise<number> {
  const { overview, helpOfCommand, helpOfTopic } = await import("./help.js");
  if (topic === undefined) return show(process.stdout, overview());
  return show(
    process.stdout,
    helpOfTopic(topic) ?? helpOfCommand(commandNamed(topic) ?? (await refuseCommand([topic]))),
  );
}

function show(stream: NodeJS.WriteStream, text: string, status = 0): number {
  writeStandard(stream, text);
  return status;
}

async function runCommand(command: Command, line: CommandLine, args: readonly string[]): Promise<void> {
  const flags = line.flags as Flags;
  checkUsage(command, line);
  const [operand = "", ...named] = command.operand ? line.words : ["", ...line.words];
  if (named.length > 0 && flags.input !== undefined)
    throw new UsageError(`There are two inputs, ${flags.input} and ${named[0]}. Name an output with -o.`);
  if (named.indexOf("-") !== named.lastIndexOf("-")) throw new UsageError("stdin (-) can be read only once.");
  const files = named.length > 0 ? named : [flags.input];
  const missing = files.find((file) => file !== undefined && file !== "-" && !existsSync(file));
  const mayStall = command.runsUserCode?.(flags, operand) ?? false;
  try {
    await runJob<object>({ from: command.from, flags, files, mayStall }, (job) => command.run(job, operand));
  } catch (error) {
    if (missing === undefined || !(error instanceof Error)) throw error;
    throw (await import("./suggestions.js")).suggestForMissing(error, missing, {
      command: command.name,
      operand,
      files: named,
      args,
    });
  }
}

/** Throws unless the command has the flag that it needs, and as many words as it takes. */
function checkUsage({ name, own, required, operand, files }: Command, { flags, words }: CommandLine): void {
  const hint = `See flatdata ${name} --help.`;
  if (required && flags[required] === undefined)
    throw new UsageError(`The option '${own?.[required]?.[0]}' is required. ${hint}`);
  const needed = [...(operand ? [operand[0]] : []), ...(files === "two" ? ["<left>", "<right>"] : [])];
  if (words.length < needed.length)
    throw new UsageError(`The argument ${needed[words.length]} is missing. ${hint}`);
  if (files !== "many" && words.length > needed.length + (files ? 0 : 1))
    throw new UsageError(`${name} reads ${files ? "two files" : "one file"}. Name an output with -o.`);
}
