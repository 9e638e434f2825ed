import { startedAt } from "../errors/unheard.js";
import { type Argument, type Invocation, toInvocation } from "../invocation.js";
import { runSettings, type Settings } from "../options.js";
import { checkComments } from "./comments.js";
import { findExpansions } from "./expansions.js";
import { checkLines } from "./second-command.js";
import { readWords } from "./words.js";

/** What can stand in `${…}`: one argument, or an array of several. */
export type TemplateValue = Argument | readonly Argument[];

/** The warnings that each template has given, so that a command in a loop gives them once. */
const warned = new WeakMap<TemplateStringsArray, Set<string>>();

/** Reads the template of `$` or `pipe`, and warns about text that a shell would read differently. */
export function parseTemplate(
  settings: Settings,
  template: TemplateStringsArray,
  values: unknown[],
  entry: object,
): Invocation {
  const doubts: string[] = [];
  const invocation = toInvocation(settings, splitTemplate(template, values, settings, doubts), entry);
  for (const doubt of doubts) {
    const given = warned.get(template) ?? new Set();
    if (given.has(doubt)) continue;
    warned.set(template, given.add(doubt));
    const message = `${doubt}\nThere is no shell, so the text went unchanged to this command${startedAt(invocation)}.`;
    process.emitWarning(message, { code: "PROCFLOW_SHELL_SYNTAX" });
  }
  return invocation;
}

/**
 * Turns a template into the words of a command. It throws for what only a shell could do. Where the text
 * may also be meant as it stands, it adds a sentence to `doubts`.
 */
export function splitTemplate(
  template: TemplateStringsArray,
  values: unknown[],
  settings = runSettings({}),
  doubts: string[] = [],
): string[] {
  const { lines, openQuote } = readWords(template, values, doubts);
  const words = lines.flatMap((line) => line.words);
  // First, because an apostrophe in a comment looks like a quote.
  checkComments(lines, doubts);
  if (openQuote !== "")
    throw new TypeError(
      `The quote ${openQuote} in the command is never closed. For the character, write \\${openQuote}.`,
    );
  checkLines(lines, settings, doubts);
  doubts.push(...findExpansions(words));
  return words.map(({ text }) => text);
}
