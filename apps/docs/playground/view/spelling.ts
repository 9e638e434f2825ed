// How the value of an option is typed into a control, and shown in it.
import type { OptionValue } from "@procflow/table/internal";
import { Parser } from "@procflow/transforms";

export interface Spelling {
  parse(text: string): unknown;
  /** The usual values, which the browser offers while the user types. */
  suggestions?: string[];
}

const ENCODINGS =
  "utf-8 utf-16le utf-16be windows-1250 windows-1251 windows-1252 shift_jis gb18030 big5 euc-kr";

const character = (text: string) => (text === "tab" || text === "\\t" ? "\t" : text);

/** The values of an option that has only a few. */
export function choicesOf(value: OptionValue): readonly unknown[] | undefined {
  if (value === "switch") return [true, false];
  if (value === "types") return ["auto"];
  return Array.isArray(value) ? value : undefined;
}

/** How text becomes the value of any other option. The reader or the writer checks the result. */
export function spellingOf(value: OptionValue): Spelling {
  if (typeof value === "object")
    return { parse: (text) => (Number.isNaN(Number(text)) ? text : Number(text)) };
  const spellings: Partial<Record<typeof value, Spelling>> = {
    separator: { parse: character, suggestions: [",", ";", "tab", "|", "whitespace"] },
    quote: { parse: (text) => text !== "none" && text, suggestions: ['"', "'", "none"] },
    escape: { parse: character, suggestions: ["\\", "mysql"] },
    encoding: { parse: (text) => text.trim(), suggestions: ENCODINGS.split(" ") },
    names: { parse: splitList },
    texts: { parse: splitList },
  };
  return spellings[value] ?? { parse: (text) => text };
}

/** A value as the user would type it. */
export function spell(value: unknown): string {
  if (Array.isArray(value))
    return value.map((item) => (/[,"]|^ /.test(item) ? `"${item.replaceAll('"', '""')}"` : item)).join(",");
  return value === "\t" ? "tab" : value === false ? "none" : String(value ?? "");
}

/** A list is one row of CSV, so an item that holds a comma is quoted. */
function splitList(text: string): string[] {
  const parser = new Parser("csv", { separator: ",", lazyQuotes: true, trimLeadingSpace: true });
  try {
    return Array.from(parser.end(text), (batch) => batch.toRows()).flat(2);
  } catch {
    // A quote is not closed, so it is taken as part of an item.
    return text.split(",");
  }
}
