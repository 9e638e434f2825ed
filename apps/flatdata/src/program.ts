import { Command } from "commander";
import { version } from "../package.json";
import { CONVERSIONS, type CommandEntry, TOOLS } from "./commands.js";
import { type Flags, optionsFor } from "./flags.js";
import { overview } from "./help.js";
import { runJob } from "./job.js";
import { UsageError } from "./report/errors.js";
import { say, writeStandard } from "./report/stderr.js";

/** Runs a command line. Rejects with a `CommanderError` that has been shown, or an error that is one line. */
export async function runProgram(args: readonly string[]): Promise<void> {
  const program = new Command("flatdata").version(version).exitOverride();
  program.configureOutput({
    writeOut: (text) => writeStandard(process.stdout, text),
    outputError: (text) => say(asOneLine(text, program.args[0])),
  });
  program.helpInformation = overview;

  const entries = [...CONVERSIONS, ...TOOLS];
  const named = entries.filter(({ name }) => name === args[0]);
  // The others matter only to `help` and to suggestions.
  for (const entry of named.length > 0 ? named : entries) addCommand(program, entry);
  await program.parseAsync(args, { from: "user" });
}

function addCommand(program: Command, entry: CommandEntry): void {
  const command = program.command(entry.name).description(`${entry.summary}.`);
  if (entry.operand) command.argument(...entry.operand);
  command.argument("[file]", "the input, as with -i");
  for (const option of optionsFor(entry.flags, entry.own)) command.addOption(option);
  const examples = entry.examples.map((example) => `  flatdata ${entry.name} ${example}`);
  command.addHelpText("after", ["", "Examples:", ...examples].join("\n"));

  command.action(() => {
    const flags = command.opts<Flags>();
    const [operand = "", file] = entry.operand ? command.args : [undefined, ...command.args];
    if (file !== undefined && flags.input !== undefined) {
      throw new UsageError(`There are two inputs, ${flags.input} and ${file}. Name an output with -o.`);
    }
    const input = file ?? flags.input;
    return runJob({ from: entry.from, flags, files: [input] }, (job) => entry.run(job, operand));
  });
}

function asOneLine(message: string, command: string | undefined): string {
  const [problem = "", suggestion] = message
    .trim()
    .replace(/^error: (.)/, (_, first: string) => first.toUpperCase())
    .split(/\n\((.*)\)$/);
  const sentence = problem.replace(/\.?$/, ".");
  if (suggestion) return `${sentence} ${suggestion}`;
  if (problem.includes(" is invalid. ")) return sentence;
  if (problem.startsWith("Too many")) return `${command} reads one file. Name an output with -o.`;
  const isKnown = [...CONVERSIONS, ...TOOLS].some(({ name }) => name === command);
  return `${sentence} See flatdata ${isKnown ? `${command} ` : ""}--help.`;
}
