import type { OptionValue } from "@procflow/table/internal";
import { Parser } from "@procflow/transforms";

// Parsers of the values of flags. Each throws a `BadValueError`.

/** A flag's value is refused. The message says what to give. */
export class BadValueError extends Error {}

const TYPES = ["string", "number", "bigint", "boolean", "date", "amount"] as const;
const MAX_SEPARATOR_BYTES = 8;

/** What --types takes. */
export type JsonTypes = "auto" | Record<string, (typeof TYPES)[number]>;

/** Splits a list of names, in which one that holds a comma is quoted as in CSV. Undefined if it is not one. */
export function splitList(text: string): string[] | undefined {
  const rows: string[][] = [];
  try {
    for (const batch of new Parser("csv", { separator: "," }).end(text)) rows.push(...batch.toRows());
  } catch {
    // A quote is out of place, and the caller words that for its own argument.
    return undefined;
  }
  return rows.length === 1 ? rows[0] : undefined;
}

export function keyList(text: string): string[] {
  const keys = splitList(text);
  if (!keys) throw new BadValueError('Give names with commas between them, such as id,"Total, net".');
  if (new Set(keys).size < keys.length) throw new BadValueError("Give each name once.");
  return keys;
}

export function textList(text: string): string[] {
  const texts = text === "" ? [""] : splitList(text);
  if (!texts) throw new BadValueError("Give texts with commas between them, such as ,NA,null.");
  return texts;
}

export function typeList(text: string): JsonTypes {
  if (text === "auto") return text;
  const entries = (splitList(text) ?? [""]).map((item) => {
    const [, name, type] = /^(.*):\s*(\w+)\s*$/s.exec(item) ?? [];
    if (name !== undefined && (TYPES as readonly unknown[]).includes(type)) return [name.trim(), type];
    throw new BadValueError(
      `Give auto, or a list such as total:number,paid:boolean. The types are ${TYPES.join(", ")}.`,
    );
  });
  return Object.fromEntries(entries);
}

export function fileName(text: string): string {
  if (text === "") throw new BadValueError("Give a file name, or - for the standard stream.");
  return text;
}

export function separator(text: string): string {
  if (text === "tab" || text === "\\t") return "\t";
  const fits = text !== "" && Buffer.byteLength(text) <= MAX_SEPARATOR_BYTES && !/[\r\n]/.test(text);
  if (fits || text === "whitespace") return text;
  throw new BadValueError(
    `Give one ASCII character, other text of up to ${MAX_SEPARATOR_BYTES} bytes, tab or whitespace.`,
  );
}

export function character(text: string): string {
  if (text === "tab" || text === "\\t") return "\t";
  if (text.length === 1 && text < "\x80" && !"\r\n".includes(text)) return text;
  throw new BadValueError("Give one ASCII character, or tab.");
}

export function quoteCharacter(text: string): string | false {
  return text === "none" ? false : character(text);
}

function escapeCharacter(text: string): string {
  return text === "mysql" ? text : character(text);
}

export function byteRange(text: string): [number, number] {
  const [from = 1, to = 0] = /^(\d{1,15})-(\d{1,15})$/.exec(text)?.slice(1).map(Number) ?? [];
  if (from <= to) return [from, to];
  throw new BadValueError("Give a line of what flatdata ranges prints, such as 120-5000.");
}

export function encoding(label: string): string {
  try {
    return label === "auto" ? label : new TextDecoder(label).encoding;
  } catch {
    // TextDecoder has no other way to ask whether it knows a label.
    throw new BadValueError("Give auto, or a label such as windows-1252, shift_jis or utf-16le.");
  }
}

export function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
    throw new BadValueError(`Give a whole number from ${least} up.`);
  };
}

export function oneOf(...choices: string[]): (text: string) => string {
  const listed = choices.map((choice) => (/^\w+$/.test(choice) ? choice : `'${choice}'`)).join(", ");
  return (text) => {
    if (choices.includes(text)) return text;
    throw new BadValueError(`Give one of ${listed}.`);
  };
}

/** A flag without help is accepted, and not listed. `parse` also gets the value from an earlier use. */
export type FlagDefinition = [
  syntax: string,
  help: string,
  parse?: (text: string, before?: unknown) => unknown,
];

export const MEMORY_FLAG: FlagDefinition = [
  "--memory <size>",
  "use a temporary file past this; 256M by default",
  byteSize,
];

export function rowsFlag(help: string): FlagDefinition {
  return ["-n, --rows <n>", help, wholeNumber(0)];
}

/** For a flag that may be repeated. */
export function addToList(text: string, before?: unknown): string[] {
  return [...((before as string[] | undefined) ?? []), text];
}

function byteSize(text: string): number {
  const [, amount, unit = ""] = /^(\d+(?:\.\d+)?) ?(?:([kmg])i?)?b?$/i.exec(text) ?? [];
  const bytes = Math.floor(Number(amount) * 1024 ** (unit ? "kmg".indexOf(unit.toLowerCase()) + 1 : 0));
  if (bytes >= 1) return bytes;
  throw new BadValueError("Give a size such as 64M or 1G, or a number of bytes.");
}

/** The parser for the flag of an option. A switch has none, and neither has text that is taken as it is. */
export function parserFor(value: OptionValue): FlagDefinition[2] {
  if (typeof value === "object") return "least" in value ? wholeNumber(value.least) : oneOf(...value);
  const parsers: Partial<Record<typeof value, FlagDefinition[2]>> = {
    separator,
    quote: quoteCharacter,
    escape: escapeCharacter,
    encoding,
    names: keyList,
    texts: textList,
    types: typeList,
  };
  return parsers[value];
}
