import type { Format } from "@procflow/transforms";
import type { Flags } from "../flags.js";
import { asBuffer } from "../io/chunks.js";
import { InputError } from "../report/errors.js";

const SAMPLE_BYTES = 1 << 14;

/** Signatures in hex, with what the file is and the way out. */
const BINARY_FILES: readonly (readonly [string, string])[] = [
  ["504b0304", "a zip archive or an Excel workbook. Unpack it, or save the sheet as CSV"],
  ["d0cf11e0", "an Excel workbook. Save the sheet as CSV"],
  ["28b52ffd", "compressed with zstd. Pipe it through zstd -dc"],
  ["fd377a58", "compressed with xz. Pipe it through xz -dc"],
  ["425a6839314159265359", "compressed with bzip2. Pipe it through bzip2 -dc"],
  ["5041523115", "a Parquet file. Export it as CSV"],
  ["fffe0000", "UTF-32. Pipe it through iconv -f utf-32 -t utf-8"],
  ["0000feff", "UTF-32. Pipe it through iconv -f utf-32 -t utf-8"],
];

/** Throws for the start of a file that is well known not to be text. */
export function refuseBinary(head: Buffer): void {
  const start = head.toString("hex", 0, 10);
  const match = BINARY_FILES.find(([signature]) => start.startsWith(signature));
  if (match) throw new InputError(`The input is ${match[1]}.`);
}

/** A warning for input that can be read as asked, but looks like something else. */
export function suspectMistake(head: Buffer, from: Format, flags: Flags): string | undefined {
  const text = head.toString("latin1", head[0] === 0xef ? 3 : 0, SAMPLE_BYTES);
  const [firstLine = ""] = text.split(/[\r\n]/, 1);
  const looksLike = (format: Format) =>
    `The input looks like ${format}, but is read as ${from}. If it is ${format}, use ${format}2… or --from ${format}.`;

  if (/^\s*<(!doctype|html|\?xml)/i.test(text)) return `The input looks like HTML or XML, not ${from}.`;
  if (/^\s*(\[\s*)?\{\s*"[^"]*"\s*:/.test(text) && from !== "record") return looksLike("json");
  const hasRecordMarks = (part: string) => part.includes("\x1e") || part.includes("\x1f");
  if (from === "record") {
    if (hasRecordMarks(text) || !/\n.*\n/.test(text)) return undefined;
    return looksLike(firstLine.includes("\t") ? "tsv" : "csv");
  }
  if (firstLine.includes("\x1e") && !/[,;\t]/.test(firstLine.split("\x1e", 1)[0] as string))
    return looksLike("record");
  if (from === "csv") {
    const isSpaced = hasSpacedCommas(text);
    return isSpaced && !flags.trim
      ? "A space follows each comma, and is kept as text. --trim drops it."
      : undefined;
  }
  if (!text.includes("\t") && /[,;].*[\r\n]+.*[,;]/.test(text.slice(0, 1024)) && /[,;]/.test(firstLine))
    return looksLike("csv");
  if (flags.tsv === undefined && hasQuotedFields(text))
    return "Fields look quoted, but in plain TSV quotes are text. --tsv quoted removes them.";
  return undefined;
}

/** Whether commas, each with a space after it, are what splits the first two lines. */
function hasSpacedCommas(text: string): boolean {
  const lines = text.replace(/"[^"]*"/g, "").split(/[\r\n]+/, 2);
  return lines.length === 2 && lines.every((line) => line.includes(", ") && !/,\S|[;\t|]/.test(line));
}

/** Advice for a quote that is out of place, if the bytes around it suggest a backslash escape. */
export function suggestEscape(bytes: Uint8Array, from: Format, flags: Flags): string {
  const applies = from === "csv" && flags.escape === undefined && asBuffer(bytes).includes('\\"');
  return applies ? ` If \\" stands for a quote, pass --escape '\\'.` : "";
}

/** Whether the first field is in quotes, or another that a spreadsheet would have had to quote. */
function hasQuotedFields(text: string): boolean {
  const quoted = [...text.matchAll(/(?<=^|[\t\r\n])"((?:[^"]|"")*)"(?=[\t\r\n]|$)/g)];
  return quoted.some((match) => match.index === 0 || /[",\t\n]/.test(match[1] as string));
}
