import { describe, isThenable } from "@procflow/iter/engine";
import { textOf } from "../invocation.js";
import { refuseOperator } from "./operators.js";

/** Stands in `Word.bare` for a part that is quoted, escaped or a value. No argument can hold it. */
export const OPAQUE = "\0";

/** One argument, with what is known about how it was written. */
export interface Word {
  text: string;
  /** The characters that a shell would interpret. Every other part is `OPAQUE`. */
  bare: string;
  /** The first variable or `$(` in it that a shell would have replaced. */
  variable?: string;
}

/** The words of one line. A backslash at the end of a line joins the next one to it. */
export interface Line {
  words: Word[];
  /** The width of the white space before the first word. It is unknown for text right after the backtick. */
  indent: number | undefined;
}

/** A backslash with what it escapes, or one character. */
const TOKEN = /\\u[\da-fA-F]{4}|\\u\{[\da-fA-F]{1,6}\}|\\\r?\n|\\\$\{|\\[^\w]|[\s\S]/gu;

/**
 * Cuts a template into lines of words, leaving out empty lines. It reads the text as typed, so the backslashes
 * of a pattern or a Windows path stay. Values are never split. Throws for a shell operator or a bad value.
 */
export function readWords(
  { raw }: TemplateStringsArray,
  values: unknown[],
  doubts: string[],
): { lines: Line[]; openQuote: string } {
  const reader = new WordReader(doubts);
  raw.forEach((text, part) => {
    for (const { 0: token, index } of text.matchAll(TOKEN)) reader.read(token, text.slice(index));
    if (part < values.length) reader.addValue(values[part], part, raw[part + 1] ?? "");
  });
  return { lines: reader.lines.filter(({ words }) => words.length > 0), openQuote: reader.quote };
}

class WordReader {
  private line: Line = { words: [], indent: undefined };
  readonly lines = [this.line];
  quote = "";
  private word: Word | undefined = undefined;
  /** Whether the line has a backslash that was meant to join the next one, but escapes a space. */
  private continued = false;

  constructor(private readonly doubts: string[]) {}

  /** `rest` is the text from `token` up to the next value. */
  read(token: string, rest: string): void {
    const { quote } = this;
    if (quote === "'" && token === "\\'") {
      // As in a shell, nothing escapes a single quote.
      this.add("\\");
      this.quote = "";
    } else if (token.length > 1 && token[0] === "\\") this.addEscape(token, rest);
    else if (token === quote) this.quote = "";
    else if (quote !== "") {
      const word = this.add(token);
      if (quote === '"' && token === "$") word.variable ??= /^\$(?:[A-Za-z_]\w*|\()/.exec(rest)?.[0];
    } else if (token === '"' || token === "'") {
      this.quote = token;
      this.add("");
    } else if (/[ \t\r\n]/.test(token)) {
      this.word = undefined;
      if (token === "\n") this.endLine(rest);
    } else {
      refuseOperator(rest, this.word !== undefined);
      this.add(token, token);
    }
  }

  /** `after` is the text that follows the value. */
  addValue(value: unknown, index: number, after: string): void {
    const items = Array.isArray(value) ? [...value] : [value];
    const touchesText = Boolean(this.word?.text) || /^["']?[^\s"'\\]/.test(after);
    if (items.length !== 1 && touchesText)
      this.doubts.push(
        `Value ${index + 1} in the template is an array that touches other text, which is not repeated for each item. ` +
          "Add the text to the items with map(), or make one argument of them with join().",
      );
    items.forEach((item, position) => {
      const text = textOf(item);
      if (text === undefined)
        throw badValue(
          item,
          `${Array.isArray(value) ? `Item ${position + 1} of value` : "Value"} ${index + 1}`,
        );
      if (position > 0) this.word = undefined;
      this.add(text);
    });
  }

  private add(text: string, bare = OPAQUE): Word {
    if (!this.word) {
      this.word = { text: "", bare: "" };
      this.line.words.push(this.word);
    }
    this.word.text += text;
    this.word.bare += bare;
    return this.word;
  }

  private addEscape(token: string, rest: string): void {
    const { quote } = this;
    const escaped = token.slice(1);
    if (escaped[0] === "u") {
      // Build tools write characters outside ASCII in this way.
      this.add(String.fromCodePoint(Number.parseInt(escaped.replace(/[u{}]/g, ""), 16)));
      return;
    }
    if (quote !== "'" && escaped.endsWith("\n")) return;
    const word = this.add(isEscapable(escaped, quote) ? escaped : token);
    if (quote !== "'") word.variable ??= /^\\(\$\{[A-Za-z_]\w*\})/.exec(rest)?.[1];
    if (quote !== "" || !/^\\[ \t]+\r?\n/.test(rest)) return;
    this.continued = true;
    this.doubts.push(
      "A backslash is followed by a space at the end of a line, which passes that space as an argument. Remove the space.",
    );
  }

  private endLine(rest: string): void {
    if (!this.continued) {
      this.line = { words: [], indent: /^\n([ \t]*)/.exec(rest)?.[1]?.length };
      this.lines.push(this.line);
    }
    this.continued = false;
  }
}

/** JavaScript's own escapes hold everywhere, and those of a shell where they would in one. */
function isEscapable(character: string, quote: string): boolean {
  if (/^(?:\\|`|\$\{)$/.test(character)) return true;
  if (quote === "'") return false;
  return quote === '"' ? /["$]/.test(character) : /[\s"'$&()*;<>|~]/.test(character);
}

function badValue(value: unknown, place: string): TypeError {
  const advice = isThenable(value)
    ? "Await it first; a command gives its output with .line() or .text()."
    : "For no argument, use [].";
  return new TypeError(
    `${place} in the template must be a string, a number or a URL, but got ${describe(value)}. ${advice}`,
  );
}

/** The name of the program that a word would run, without its folder and extension. */
export function programName({ text }: Word): string {
  return text.replace(/^.*[/\\]|\.(?:exe|cmd|bat)$/gi, "");
}

export function isOption(word: Word | undefined): boolean {
  return word?.bare.startsWith("-") === true;
}
