import { type Notice, ParseError } from "@procflow/transforms";
import { UsageError } from "./errors.js";

type Wording = Notice["wording"];

/** The options whose flag is not their own name with dashes. */
const FLAGS: Readonly<Record<string, string>> = {
  separator: "-d",
  columns: "--keys",
  dialect: "--tsv",
  fieldsPerRecord: "--columns",
  onError: "--skip-bad-rows",
  quotedFields: "--quote-all",
  trimLeadingSpace: "--trim",
};

/** The library's advice or notice, with flags in place of options. */
export function withFlags(wording: Wording): string {
  return ParseError.word(wording, (setting) =>
    Object.entries(setting)
      .map(([option, value]) => asFlag(option, value))
      .join(" "),
  );
}

/** Runs a check of the library's, so that options which do not go together are refused before any wait for input. */
export function asUsageError(check: () => void): void {
  try {
    check();
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    const problem = error.message
      .replace(/^(Parser|Writer|The \w+ (reader|writer)): /, "")
      .replace(/\b(escapeFormulas|fieldsPerRecord|columns|comment|escape)\b/g, (option) => asFlag(option));
    throw new UsageError(problem.replace(/^separator/, "The separator"));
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

function asFlag(option: string, value?: unknown): string {
  if (option === "format") return value === undefined ? "--from" : `${value}2… or --from ${value}`;
  if (option === "decimal" && value !== undefined) return `--decimal ${value}`;
  if (option === "lazyQuotes" && value === false) return "--strict";
  if (option === "quote" && value === false) return "--quote none";
  if (option === "header" && value === true) return "--header-rows 1";
  if (option === "separator" && value === undefined) return "-d (--separator)";
  const flag = FLAGS[option] ?? `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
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
