import { nearestName } from "@procflow/transforms/table";
import { UsageError } from "../report/errors.js";
import { BadValueError, type FlagDefinition } from "./flag-values.js";

/** The words after a command's name. */
export interface CommandLine {
  /** The value of each flag that was given, by its key. */
  flags: Record<string, unknown>;
  /** The words that belong to no flag. */
  words: string[];
}

/** A word such as -5 is a number, and no flag. */
const FLAG = /^-(?!\d*\.?\d+(e[-+]?\d+)?$)./;

/**
 * Reads flags in the usual forms: `--rows 5`, `--rows=5`, `-n 5`, `-n5` and `-rn5`. A flag takes the next word for
 * its value whatever that looks like, and `--` ends the flags. Throws a `UsageError`, which may end with `hint`.
 */
export function parseCommandLine(
  args: readonly string[],
  definitions: readonly FlagDefinition[],
  hint: string,
): CommandLine {
  const bySpelling = new Map(
    definitions.flatMap((flag) => spellingsOf(flag[0]).map((spelling) => [spelling, flag] as const)),
  );
  const line: CommandLine = { flags: {}, words: [] };
  const rest = [...args];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === "--") line.words.push(...rest.splice(0));
    else if (!FLAG.test(word)) line.words.push(word);
    else {
      const [spelling, attached] = splitFlag(word);
      const definition = bySpelling.get(spelling);
      if (!definition) throw unknownFlag(word, spelling, [...bySpelling.keys()], hint);
      const [syntax] = definition;
      const key = keyOf(syntax);
      if (syntax.includes("<"))
        line.flags[key] = parseValue(definition, attached ?? rest.shift(), line.flags[key], hint);
      else if (attached !== undefined && spelling.startsWith("--"))
        throw new UsageError(`${spelling} takes no value. ${hint}`);
      else {
        line.flags[key] = !syntax.includes("--no-");
        if (attached) rest.unshift(`-${attached}`);
      }
    }
  }
  return line;
}

/** The key of a flag's value: `skipLines` for `--skip-lines <n>`, and `header` for `--no-header`. */
export function keyOf(syntax: string): string {
  const [, name = ""] = /--(?:no-)?([\w-]+)/.exec(syntax) ?? [];
  return name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
}

/** The short spelling of a flag if it has one, and then the long one. */
export function spellingsOf(syntax: string): string[] {
  return syntax.replace(/ <.*/, "").split(", ");
}

function splitFlag(word: string): [spelling: string, attached: string | undefined] {
  if (!word.startsWith("--")) return [word.slice(0, 2), word.slice(2) || undefined];
  const equals = word.indexOf("=");
  return equals < 0 ? [word, undefined] : [word.slice(0, equals), word.slice(equals + 1)];
}

function parseValue(
  [syntax, , parse]: FlagDefinition,
  text: string | undefined,
  before: unknown,
  hint: string,
): unknown {
  if (text === undefined) throw new UsageError(`Option '${syntax}' needs a value. ${hint}`);
  try {
    return parse ? parse(text, before) : text;
  } catch (error) {
    if (!(error instanceof BadValueError)) throw error;
    throw new UsageError(`Option '${syntax}' argument '${text}' is invalid. ${error.message}`);
  }
}

function unknownFlag(word: string, spelling: string, known: readonly string[], hint: string): UsageError {
  const long = known.filter((each) => each.startsWith("--"));
  const nearest = spelling.startsWith("--")
    ? nearestName(spelling, long)
    : long.find((each) => each === `-${word}`);
  return new UsageError(`Unknown option '${word}'. ${nearest ? `Did you mean ${nearest}?` : hint}`);
}
