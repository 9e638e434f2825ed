import { describe } from "@procflow/iter/engine";
import { OPAQUE, programName, type Word } from "./words.js";

/** Programs that hand their arguments to a shell, which then replaces variables. */
const SHELL = /^(?:(?:a|ba|c|da|fi|k|tc|z)?sh|nu|pwsh|powershell|ssh|su|watch|parallel|tmux|envsubst)$/i;

const LIST_THE_FILES = "List the files yourself and put the array in the template";

/** What a shell would expand in the unquoted parts of a word, and what to write instead. */
const PATTERNS: [pattern: RegExp, instead: string][] = [
  [/\{[^{}]*,[^{}]*\}|\{\w+\.\.\w+\}/, "Put an array of the words in the template"],
  [/^~$/, "Put os.homedir() in the template"],
  // The ? of a URL's query is no wildcard.
  [/^(?!.*:\/\/|.*\?[^/]*=)(?=.*[\w./]).*\?/, LIST_THE_FILES],
  [/^(?=.*[./].).*\[\w-\w\]/, LIST_THE_FILES],
];

/** Gives a warning for each word that a shell would expand. The program gets the word as it stands. */
export function findExpansions(words: Word[]): string[] {
  return words.flatMap(({ bare, variable }, index) => {
    if (variable && !words.slice(0, index).some((word) => SHELL.test(programName(word)))) {
      const name = /\w+/.exec(variable)?.[0];
      const value = name ? `process.env.${name}` : "the result of the inner command's .line()";
      return `${variable} is not replaced. Put ${value} in the template, or use single quotes to pass it as text.`;
    }
    const instead = PATTERNS.find(([pattern]) => pattern.test(bare))?.[1];
    if (instead === undefined) return [];
    // Values stay out of the message, as they may be secrets.
    const shown = describe(bare.replace(new RegExp(`${OPAQUE}+`, "g"), "…"));
    return `${shown} is not expanded. ${instead}, or put it in quotes to pass it as text.`;
  });
}
