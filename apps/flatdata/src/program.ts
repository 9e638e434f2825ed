import { existsSync } from "node:fs";
import { Command } from "commander";
import { version } from "../package.json";
import type { Command as CommandEntry } from "./command.js";
import { CONVERSIONS } from "./commands/convert.js";
import { GROUPS } from "./commands/list.js";
import { type Flags, optionsFor } from "./flags.js";
import { overview } from "./help.js";
import { runJob } from "./job.js";
import { UsageError } from "./report/errors.js";
import { say, writeStandard } from "./report/stderr.js";

const ENTRIES = [...CONVERSIONS, ...Object.values(GROUPS).flat()];

/** Runs a command line. Rejects with a `CommanderError` that has been shown, or an error that is one line. */
export async function runProgram(args: readonly string[]): Promise<void> {
  const program = new Command("flatdata").version(version).exitOverride();
  program.configureOutput({
    writeOut: (text) => writeStandard(process.stdout, text),
    // Commander would ask the environment, which Deno may forbid. The help has no colours.
    getOutHasColors: () => false,
    getErrHasColors: () => false,
    outputError: (text) => say(asOneLine(text, program.args[0])),
  });
  program.helpInformation = overview;

  const named = ENTRIES.find(({ name }) => name === args[0]);
  if (!named) {
    const suggestion = (await import("./suggestions.js")).suggestCommand(
      args,
      ENTRIES.map(({ name }) => name),
    );
    if (suggestion) throw new UsageError(suggestion);
  }
  // The others matter only to `help` and to suggestions.
  for (const entry of named ? [named] : ENTRIES) addCommand(program, entry, args);
  await program.parseAsync(args, { from: "user" });
}

function addCommand(program: Command, entry: CommandEntry, args: readonly string[]): void {
  const command = program.command(entry.name).description(`${entry.summary}.`);
  if (entry.operand) command.argument(...entry.operand);
  if (entry.files === "two")
    command
      .argument("<left>", "a file, or - for stdin")
      .argument("<right>", "the file that is held in memory");
  else if (entry.files === "many")
    command.argument("[files...]", "the inputs, whose columns are matched by name");
  else command.argument("[file]", "the input, as with -i");
  for (const option of optionsFor(entry.flags, entry.own))
    command.addOption(option.makeOptionMandatory(option.attributeName() === entry.required));
  const examples = entry.examples.map((example) => `  flatdata ${entry.name} ${example}`);
  command.addHelpText(
    "after",
    ["", ...(entry.notes ? [...entry.notes, ""] : []), "Examples:", ...examples].join("\n"),
  );
  command.action(() => runCommand(entry, command, args));
}

async function runCommand(entry: CommandEntry, command: Command, args: readonly string[]): Promise<void> {
  const flags = command.opts<Flags>();
  const [operand = "", ...named] = entry.operand ? command.args : ["", ...command.args];
  if (named.length > 0 && flags.input !== undefined)
    throw new UsageError(`There are two inputs, ${flags.input} and ${named[0]}. Name an output with -o.`);
  if (named.indexOf("-") !== named.lastIndexOf("-")) throw new UsageError("stdin (-) can be read only once.");
  const files = named.length > 0 ? named : [flags.input];
  const missing = files.find((file) => file !== undefined && file !== "-" && !existsSync(file));
  try {
    await runJob<object>({ from: entry.from, flags, files }, (job) => entry.run(job, operand));
  } catch (error) {
    if (missing === undefined || !(error instanceof Error)) throw error;
    throw (await import("./suggestions.js")).suggestForMissing(error, missing, {
      command: entry.name,
      operand,
      files: named,
      args,
    });
  }
}

function asOneLine(message: string, command: string | undefined): string {
  const [problem = "", suggestion] = message
    .trim()
    .replace(/^error: (.)/, (_, first: string) => first.toUpperCase())
    .split(/\n\((.*)\)$/);
  const sentence = problem.replace(/\.?$/, ".");
  if (suggestion) return `${sentence} ${suggestion}`;
  if (problem.includes(" is invalid. ")) return sentence;
  const entry = ENTRIES.find(({ name }) => name === command);
  if (problem.startsWith("Too many"))
    return `${command} reads ${entry?.files === "two" ? "two files" : "one file"}. Name an output with -o.`;
  return `${sentence} See flatdata ${entry ? `${command} ` : ""}--help.`;
}
