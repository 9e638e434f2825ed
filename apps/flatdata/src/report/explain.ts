import { getSystemErrorMap } from "node:util";
import { type Format, ParseError, WriteError } from "@procflow/transforms";
import type { Flags } from "../flags.js";
import type { Source } from "../io/source.js";
import { suggestEscape } from "../read/mistakes.js";
import { InputError } from "./errors.js";
import { describePlace } from "./repairs.js";

interface Context {
  from: Format;
  flags: Flags;
  /** Undefined if it could not be opened. */
  source: Source | undefined;
}

/** Rewords a failure as one line, with the file, the place, and a way out in terms of flags. */
export async function explain(error: unknown, context: Context): Promise<unknown> {
  const { code, errno, syscall, path, message } = error as NodeJS.ErrnoException;
  let text: string;
  if (error instanceof ParseError) {
    text = `${error.problem} at ${placeOf(error, context.from)}. ${await adviseReading(error, context)}`;
  } else if (error instanceof WriteError) {
    text = `${error.problem} at ${describePlace(error)}. ${adviseWriting(error)}`;
  } else if (error instanceof InputError) {
    text = message;
  } else if (code?.startsWith?.("Z_")) {
    text = `The gzip data is damaged or cut short (${message}). Get a complete copy.`;
  } else if (syscall && errno) {
    const isRead = !context.source || syscall === "read";
    const file = isRead ? (context.flags.input ?? "stdin") : (context.flags.output ?? "stdout");
    const isFolder = !isRead && code === "ENOENT";
    const reason = isFolder ? "its folder does not exist" : (getSystemErrorMap().get(errno)?.[1] ?? code);
    const advice = message.split(`'${path}'. `)[1];
    return new Error(
      `Cannot ${isRead ? "read" : "write"} ${file}: ${reason} (${code}).${advice ? ` ${advice}.` : ""}`,
    );
  } else return error;
  return new Error(context.source?.path === undefined ? text : `${context.source.path}: ${text}`);
}

function placeOf({ row, line, field, code }: ParseError, from: Format): string {
  // JSON has no fields, and its rows are counted once they are in a table, where they have no lines.
  if (from === "json") return describePlace(code === "field-count" ? { row } : { row, line });
  return describePlace(from === "csv" || from === "tsv" ? { row, line, field } : { row, field });
}

async function adviseReading(error: ParseError, context: Context): Promise<string> {
  const { from, flags, source } = context;
  const orEscape = source ? suggestEscape(source.latest, from, flags) : "";
  const noQuoting = from === "tsv" ? "--tsv plain" : "--quote none";
  switch (error.code) {
    case "unclosed-quote":
      return `Close it, or pass ${noQuoting} if quotes are plain text here.${orEscape}`;
    case "stray-quote":
    case "bare-quote":
      return `Mend the field, or leave out --strict to keep the quote as text.${orEscape}`;
    case "field-count": {
      const separator = from === "csv" ? " check the separator (-d)," : "";
      if (flags.columns) return `Mend the row,${separator} or change --columns.`;
      if (flags.strict) return `Mend the row,${separator} or leave out --strict.`;
      return `Mend the row,${separator} pass --skip-lines if the header is further down, or name every column with --keys.`;
    }
    case "invalid-utf8":
    case "invalid-encoding":
      return adviseEncoding(error, context);
    case "row-too-long":
      return `Check that the input is well-formed ${from}, or raise --max-row-bytes.`;
    case "unknown-key":
      return flags.keys
        ? "Add it to --keys."
        : "List every key with --keys, or read from a file, in which all keys are found.";
    case "invalid-json":
      // Past the first values, the layout has proved right.
      if (error.row > 2) return "Mend it there.";
      return "Mend it. The input must be one array (--array), or have one value on each line (--no-array).";
    default:
      return libraryAdvice(error);
  }
}

async function adviseEncoding(error: ParseError, { from, flags, source }: Context): Promise<string> {
  if (from === "record" || from === "lazyrow") return libraryAdvice(error);
  if (error.code === "invalid-encoding") return "The file is damaged, or needs another --encoding.";
  const { likeliestEncoding } = await import("../read/legacy-encoding.js");
  const label = await likeliestEncoding(source?.latest ?? new Uint8Array(0));
  if (flags.encoding === "auto" || label === undefined)
    return "The rest of the text is UTF-8, so the file is damaged or mixes encodings. Mend it, or name an --encoding.";
  return `Try --encoding ${label}, the likeliest one.`;
}

function adviseWriting(error: WriteError): string {
  if (error.problem.includes("TSV")) return "Pass --tsv escaped or --tsv quoted.";
  if (error.problem.includes("blank line")) return "Pass --tsv quoted.";
  if (error.code === "invalid-text") return "Mend the \\u escape in the JSON.";
  return libraryAdvice(error);
}

/** For the faults whose advice names no option of the library. */
function libraryAdvice({ message, problem }: ParseError | WriteError): string {
  return message.slice(message.indexOf(". ", problem.length) + 2);
}
