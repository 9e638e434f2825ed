import { READ_OPTIONS, type TableOption, WRITE_OPTIONS } from "@procflow/table/internal";
import { type Notice, ParseError } from "@procflow/transforms";
import { spellingsOf } from "../syntax/command-line.js";
import { UsageError } from "./errors.js";

type Wording = Notice["wording"];

/** The library's advice or notice, with flags in place of options. `options` says which side of a job it is about. */
export function withFlags(wording: Wording, options = READ_OPTIONS): string {
  return ParseError.word(wording, (setting) =>
    Object.entries(setting)
      .map(([option, value]) => asFlag(option, value, options))
      .join(" "),
  );
}

/** Runs a check of the library's, so that options which do not go together are refused before any wait for input. */
export function asUsageError(check: () => void, options = READ_OPTIONS): void {
  try {
    check();
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    const { wording = error.message } = error as { wording?: Wording };
    throw new UsageError(`These flags do not go together: ${withFlags(wording, options)}`);
  }
}

/** Such as `row 3, line 5, field 2`. */
export function describePlace({ row, line, field }: { row: number; line?: number; field?: number }): string {
  return [`row ${row}`, line && `line ${line}`, field && `field ${field}`].filter(Boolean).join(", ");
}

/** A text as the user would type it after a flag. */
export function asArgument(text: string): string {
  if (text === "\t") return "tab";
  if (/^\w[\w.,:@/+-]*$/.test(text)) return text;
  return text === "'" ? `"'"` : `'${text.replaceAll("'", `'\\''`)}'`;
}

function asFlag(option: string, value: unknown, options: readonly TableOption[]): string {
  if (option === "onError") return "--skip-bad-rows";
  if (option === "format") return value === undefined ? "--from" : `${value}2… or --from ${value}`;
  if (option === "lazyQuotes" && value === false) return "--strict";
  if (option === "quote" && value === false) return "--quote none";
  if (option === "header" && value === true) return "--header-rows 1";
  if (option === "separator" && value === undefined) return "-d (--separator)";
  const declared = [...options, ...READ_OPTIONS, ...WRITE_OPTIONS].find(({ name }) => name === option)?.flag;
  const spellings = spellingsOf(
    declared?.replace("--no-", "--") ??
      `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`,
  );
  const flag = spellings.at(option === "separator" ? 0 : -1) as string;
  if (option === "decimal" && value !== undefined) return `${flag} ${value}`;
  if (value === undefined || value === true) return flag;
  if (value === false) return flag.replace("--", "--no-");
  return `${flag} ${asArgument(asText(option, value))}`;
}

function asText(option: string, value: unknown): string {
  if (typeof value !== "object") return String(value);
  if (option === "path") return (value as string[]).map((key) => key.replaceAll(".", "\\.")).join(".");
  const items = Array.isArray(value)
    ? value
    : Object.entries(value as object).map((entry) => entry.join(":"));
  return items.map((item) => (/[",\r\n]/.test(item) ? `"${item.replaceAll('"', '""')}"` : item)).join(",");
}
