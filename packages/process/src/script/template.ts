import { describe, isThenable } from "@procflow/iter/engine";
import { type Argument, textOf } from "../invocation.js";

/** What can stand in `${…}`: one argument, or an array of several. */
export type TemplateValue = Argument | readonly Argument[];

/** What a shell would act on, and what to write instead. */
const OPERATORS: [pattern: RegExp, instead: string][] = [
  [/^(?:&&|\|\||;)/, "Await one command after the other"],
  [/^\|/, "Write $`a`.pipe`b`"],
  [/^2>&1/, 'Write $({ stderr: "merge" })`cmd`'],
  [/^2>/, 'Write $({ stderr: "ignore" })`cmd`, or read stderr with the option fnStderr'],
  [/^>>/, 'Write await $`cmd`.writeTo("file", { append: true })'],
  [/^&?>/, 'Write await $`cmd`.writeTo("file")'],
  [/^</, 'Write $`cmd`.writeToStdin(read("file"))'],
  [/^&/, "Keep the command in a variable and await it later, or use the option detached"],
  [/^\*/, "List the files yourself, and put the array in the template"],
  [/^\$\(/, "Get the inner command's .text() first, and put that in the template"],
  [/^\$\d+/, "Put the value in the template; a script's own arguments are process.argv.slice(2)"],
  [/^\$\w+/, "Put process.env.NAME in the template"],
  [/^~(?=\/)/, "Put os.homedir() in the template"],
];

/** A backslash with what it escapes, or one character. */
const TOKEN = /\\u[\da-fA-F]{4}|\\u\{[\da-fA-F]{1,6}\}|\\\r?\n|\\\$\{|\\[^\w]|[\s\S]/gu;

/**
 * Turns a template into the words of a command. It reads the text as typed, so the backslashes of a pattern
 * or a Windows path stay. Values are never looked into. Throws for what only a shell could do.
 */
export function splitTemplate({ raw }: TemplateStringsArray, values: unknown[]): string[] {
  const words = new Words();
  let quote = "";
  raw.forEach((text, part) => {
    for (const { 0: token, index } of text.matchAll(TOKEN)) {
      if (quote === "'" && token === "\\'") {
        // As in a shell, nothing escapes a single quote.
        words.add("\\");
        quote = "";
      } else if (token.length > 1 && token[0] === "\\") addEscape(token, quote, words);
      else if (token === quote) quote = "";
      else if (quote !== "") words.add(token);
      else if (token === '"' || token === "'") {
        quote = token;
        words.add("");
      } else if (/[ \t\r\n]/.test(token)) words.end();
      else {
        refuseOperator(text.slice(index), words.isOpen);
        words.add(token);
      }
    }
    if (part < values.length) addValue(values[part], part, words);
  });
  if (quote !== "")
    throw new TypeError(
      `The quote ${quote} in the command is never closed. For the character, write \\${quote}.`,
    );
  return words.end();
}

class Words {
  private readonly done: string[] = [];
  private word: string | undefined = undefined;

  get isOpen(): boolean {
    return this.word !== undefined;
  }

  add(text: string): void {
    this.word = (this.word ?? "") + text;
  }

  end(): string[] {
    if (this.word !== undefined) this.done.push(this.word);
    this.word = undefined;
    return this.done;
  }
}

function addEscape(token: string, quote: string, words: Words): void {
  const escaped = token.slice(1);
  // Build tools write characters outside ASCII so.
  if (escaped[0] === "u") words.add(String.fromCodePoint(Number.parseInt(escaped.replace(/[u{}]/g, ""), 16)));
  else if (quote === "'" || !escaped.endsWith("\n")) words.add(isEscapable(escaped, quote) ? escaped : token);
}

/** JavaScript's own escapes hold everywhere, and those of a shell where they would in one. */
function isEscapable(character: string, quote: string): boolean {
  if (/^(?:\\|`|\$\{)$/.test(character)) return true;
  if (quote === "'") return false;
  return quote === '"' ? /["$]/.test(character) : /[\s"'$&()*;<>|~]/.test(character);
}

function refuseOperator(rest: string, insideWord: boolean): void {
  // These two mean something only at the start of a word.
  if (insideWord && /^[2~]/.test(rest)) return;
  for (const [pattern, instead] of OPERATORS) {
    const found = pattern.exec(rest)?.[0];
    if (found === undefined) continue;
    const advice = instead.replace("NAME", found.slice(1));
    throw new TypeError(
      `${found} needs a shell, and $ runs none. ${advice}. To pass it as text, put it in quotes.`,
    );
  }
}

function addValue(value: unknown, index: number, words: Words): void {
  const items = Array.isArray(value) ? [...value] : [value];
  items.forEach((item, position) => {
    const text = textOf(item);
    if (text === undefined) {
      const place = `${Array.isArray(value) ? `Item ${position + 1} of value` : "Value"} ${index + 1} in the template`;
      const advice = isThenable(item)
        ? "Await it first; a command gives its output with .text()."
        : "For no argument, use [].";
      throw new TypeError(
        `${place} must be a string, a number or a URL, but got ${describe(item)}. ${advice}`,
      );
    }
    if (position > 0) words.end();
    words.add(text);
  });
}
