import { Parser } from "@procflow/transforms";
import { InvalidArgumentError } from "commander";

// Parsers of the values of flags. Each throws commander's error, which says what to give.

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
  if (!keys) throw new InvalidArgumentError('Give names with commas between them, such as id,"Total, net".');
  if (new Set(keys).size < keys.length) throw new InvalidArgumentError("Give each name once.");
  return keys;
}

export function textList(text: string): string[] {
  const texts = text === "" ? [""] : splitList(text);
  if (!texts) throw new InvalidArgumentError("Give texts with commas between them, such as ,NA,null.");
  return texts;
}

export function typeList(text: string): JsonTypes {
  if (text === "auto") return text;
  const entries = (splitList(text) ?? [""]).map((item) => {
    const [, name, type] = /^(.*):\s*(\w+)\s*$/s.exec(item) ?? [];
    if (name !== undefined && (TYPES as readonly unknown[]).includes(type)) return [name.trim(), type];
    throw new InvalidArgumentError(
      `Give auto, or a list such as total:number,paid:boolean. The types are ${TYPES.join(", ")}.`,
    );
  });
  return Object.fromEntries(entries);
}

export function fileName(text: string): string {
  if (text === "") throw new InvalidArgumentError("Give a file name, or - for the standard stream.");
  return text;
}

export function separator(text: string): string {
  if (text === "tab" || text === "\\t") return "\t";
  const fits = text !== "" && Buffer.byteLength(text) <= MAX_SEPARATOR_BYTES && !/[\r\n]/.test(text);
  if (fits || text === "whitespace") return text;
  throw new InvalidArgumentError(
    `Give one ASCII character, other text of up to ${MAX_SEPARATOR_BYTES} bytes, tab or whitespace.`,
  );
}

export function character(text: string): string {
  if (text === "tab" || text === "\\t") return "\t";
  if (text.length === 1 && text < "\x80" && !"\r\n".includes(text)) return text;
  throw new InvalidArgumentError("Give one ASCII character, or tab.");
}

export function quoteCharacter(text: string): string | false {
  return text === "none" ? false : character(text);
}

export function encoding(label: string): string {
  try {
    return label === "auto" ? label : new TextDecoder(label).encoding;
  } catch {
    // TextDecoder has no other way to ask whether it knows a label.
    throw new InvalidArgumentError("Give auto, or a label such as windows-1252, shift_jis or utf-16le.");
  }
}

export function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} up.`);
  };
}

export function oneOf(...choices: string[]): (text: string) => string {
  const listed = choices.map((choice) => (/^\w+$/.test(choice) ? choice : `'${choice}'`)).join(", ");
  return (text) => {
    if (choices.includes(text)) return text;
    throw new InvalidArgumentError(`Give one of ${listed}.`);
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
  throw new InvalidArgumentError("Give a size such as 64M or 1G, or a number of bytes.");
}
