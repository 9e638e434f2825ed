import { type Format, Parser, type TsvDialect } from "@procflow/transforms";
import { InvalidArgumentError, Option } from "commander";
import { FORMAT_NAMES } from "./formats.js";

/** The parsed flags of any command. */
export interface Flags {
  input?: string;
  output?: string;
  from?: Format;
  separator?: string;
  outputSeparator?: string;
  quote?: string | false;
  escape?: string;
  tsv?: TsvDialect;
  encoding?: string;
  comment?: string;
  skipLines?: number;
  trim?: boolean;
  quoteAll?: boolean;
  crlf?: boolean;
  bom?: boolean;
  escapeFormulas?: boolean;
  keys?: string[];
  array?: boolean;
  header?: boolean;
  rows?: number;
  json?: boolean;
  columns?: number;
  maxRowBytes?: number;
  strict?: boolean;
  quiet?: boolean;
}

export type FlagName = keyof Flags | "noArray";

type Definition = [syntax: string, help: string, parse?: (text: string) => unknown];

/** In the order in which help lists them. */
const DEFINITIONS: Record<FlagName, Definition> = {
  input: ["-i, --input <file>", "read this file, not stdin; gzip is recognised", fileName],
  output: ["-o, --output <file>", "write this file, not stdout; .gz is compressed", fileName],
  from: ["--from <format>", "the input's format; by default its extension, else csv", oneOf(...FORMAT_NAMES)],
  separator: ["-d, --separator <char>", "CSV separator, such as ';' or tab; guessed for input", character],
  outputSeparator: [
    "--output-separator <char>",
    "separator of the CSV output; a comma by default",
    character,
  ],
  quote: ["--quote <char|none>", 'quote of the CSV input; " by default', quoteCharacter],
  escape: ["--escape <char>", 'escape inside quotes in the CSV input, as in \\"', character],
  tsv: ["--tsv <dialect>", "plain (the default), escaped or quoted", oneOf("plain", "escaped", "quoted")],
  encoding: ["--encoding <label|auto>", "encoding of the input, such as windows-1252", encoding],
  comment: ["--comment <text>", "skip lines that start with this text"],
  skipLines: ["--skip-lines <n>", "skip this many lines at the start", wholeNumber(0)],
  trim: ["--trim", "drop spaces at the start of each field"],
  quoteAll: ["-q, --quote-all", "quote every field of the CSV output"],
  crlf: ["--crlf", "end rows with CRLF, not LF"],
  bom: ["--bom", "start with a byte-order mark, for Excel"],
  escapeFormulas: ["--escape-formulas", "put ' before what a spreadsheet would run"],
  keys: ["--keys <a,b,c>", "every JSON key, in order; for a table with no header, its names", keyList],
  array: ["--array", "the JSON is one array, not JSON Lines"],
  noArray: ["--no-array", "the JSON is JSON Lines, whatever its start suggests"],
  header: ["--no-header", "the first row is data"],
  rows: ["-n, --rows <n>", "show this many rows; 20 by default", wholeNumber(0)],
  json: ["--json", "print one JSON object"],
  columns: ["-c, --columns <n>", "fail unless every row has n fields", wholeNumber(1)],
  maxRowBytes: ["--max-row-bytes <n>", "the longest row to read; 64 MiB by default", wholeNumber(1)],
  strict: ["-s, --strict", "guess nothing and repair nothing: fail"],
  quiet: ["--quiet", "show no notices and no progress"],
};

/** The named flags, each once, for commander. */
export function optionsFor(names: readonly FlagName[]): Option[] {
  return Object.entries(DEFINITIONS)
    .filter(([name]) => names.includes(name as FlagName))
    .map(([, [syntax, help, parse]]) => {
      const option = new Option(syntax, help);
      return parse ? option.argParser(parse) : option;
    });
}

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

function keyList(text: string): string[] {
  const keys = splitList(text);
  if (!keys) throw new InvalidArgumentError('Give names with commas between them, such as id,"Total, net".');
  if (new Set(keys).size < keys.length) throw new InvalidArgumentError("Give each name once.");
  return keys;
}

function fileName(text: string): string {
  if (text === "") throw new InvalidArgumentError("Give a file name, or - for the standard stream.");
  return text;
}

function character(text: string): string {
  if (text === "tab" || text === "\\t") return "\t";
  if (text.length === 1 && text < "\x80" && !"\r\n".includes(text)) return text;
  throw new InvalidArgumentError("Give one ASCII character, or tab.");
}

function quoteCharacter(text: string): string | false {
  return text === "none" ? false : character(text);
}

function encoding(label: string): string {
  try {
    return label === "auto" ? label : new TextDecoder(label).encoding;
  } catch {
    // TextDecoder has no other way to ask whether it knows a label.
    throw new InvalidArgumentError("Give auto, or a label such as windows-1252, shift_jis or utf-16le.");
  }
}

function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} up.`);
  };
}

function oneOf(...choices: string[]): (text: string) => string {
  return (text) => {
    if (choices.includes(text)) return text;
    throw new InvalidArgumentError(`Give one of ${choices.join(", ")}.`);
  };
}
