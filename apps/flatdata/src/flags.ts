// The flags that commands share: one for each option of the table package, and a few that only a command line has.
import {
  FORMATS,
  INPUT_FORMATS,
  type InputOptions,
  READ_OPTIONS,
  type TableFormat,
  type TableOption,
  WRITE_OPTIONS,
} from "@procflow/table/internal";
import type { ValueOptions } from "@procflow/transforms";
import { keyOf } from "./syntax/command-line.js";
import { byteRange, type FlagDefinition, fileName, oneOf, parserFor } from "./syntax/flag-values.js";

/** The values of those shared flags that a command looks at itself. */
export interface Flags
  extends Pick<
      InputOptions,
      "separator" | "escape" | "encoding" | "skipLines" | "header" | "headerRows" | "array" | "strict"
    >,
    Omit<ValueOptions, "select"> {
  input?: string;
  output?: string;
  from?: string;
  to?: string;
  range?: [from: number, to: number];
  rejects?: string;
  skipBadRows?: boolean;
  quiet?: boolean;
  outputSeparator?: string;
  outputDecimal?: string;
  dateOnly?: boolean;
  tsv?: InputOptions["dialect"];
  keys?: string[];
  columns?: number;
  quoteAll?: boolean;
  jobs?: number;
}

/** A shared flag, by the key of its value. */
export type FlagName = string;

const namesOf = (formats: readonly TableFormat[]) => formats.map(({ name }) => name);

/** The flags about the input, in the order in which help lists them. */
export const READING: Readonly<Record<FlagName, FlagDefinition>> = {
  input: ["-i, --input <file>", "read this file, not stdin; gzip, zstd and zip are recognised", fileName],
  from: [
    "--from <format>",
    "the format; by default its extension or content",
    oneOf(...namesOf(INPUT_FORMATS)),
  ],
  ...definitionsOf(READ_OPTIONS),
  noArray: ["--no-array", "the JSON is JSON Lines, whatever its start suggests"],
  skipBadRows: ["--skip-bad-rows", "leave out rows that cannot be read, and go on"],
  rejects: ["--rejects <file>", "the same, and save those rows in this CSV file", fileName],
  range: ["--range <from-to>", "read the header and only these bytes; see flatdata ranges", byteRange],
};

/** The flags about the output. */
export const WRITING: Readonly<Record<FlagName, FlagDefinition>> = {
  output: ["-o, --output <file>", "write this file, not stdout; .gz and .zst are compressed", fileName],
  to: [
    "--to <format>",
    "the format; by default that of -o, or else of the input",
    oneOf(...namesOf(FORMATS)),
  ],
  ...definitionsOf(WRITE_OPTIONS),
  quiet: ["--quiet", "show no notices and no progress"],
};

/** Scripts pass one -d to every command, so a conversion with no CSV side accepts it. */
const UNUSED_SEPARATOR: FlagDefinition = ["-d, --separator <text>", ""];

/** The definitions of these shared flags. */
export function sharedFlags(names: readonly FlagName[]): FlagDefinition[] {
  return [...new Set(names)].map((name) => READING[name] ?? WRITING[name] ?? UNUSED_SEPARATOR);
}

export function flagNames(options: readonly TableOption[]): FlagName[] {
  return options.map(({ flag }) => keyOf(flag));
}

/** What the flags say about these options, by the options' names. */
export function optionsFrom(flags: Flags, options: readonly TableOption[]): Record<string, unknown> {
  return Object.fromEntries(
    options.map(({ name, flag }) => [name, (flags as Record<string, unknown>)[keyOf(flag)]]),
  );
}

function definitionsOf(options: readonly TableOption[]): Record<FlagName, FlagDefinition> {
  return Object.fromEntries(
    options.map(({ flag, help, value }) => [keyOf(flag), [flag, help, parserFor(value)]]),
  );
}
