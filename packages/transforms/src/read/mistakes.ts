import { ParseError } from "@procflow/csv-wasm";
import { type Format, START_BYTES } from "../formats/recognise.js";
import { createNotice, type Notice, type Wording } from "../notice.js";

type Signature = readonly [bytes: string, what: string, advice: string];

const GZIP: Signature = [
  "\x1f\x8b\x08",
  "gzip data",
  "Put .transform(gunzip) before the reader, or use readTable.",
];
const FROM_UTF32 = "Pipe it through iconv -f utf-32 -t utf-8.";
/** None holds a line end, so the wait for one delays no row. */
const SIGNATURES: readonly Signature[] = [
  GZIP,
  ["PK\x03\x04", "a zip archive or an Excel workbook (xlsx)", "Unpack it, or save the sheet as CSV."],
  ["\xd0\xcf\x11\xe0", "an Excel workbook (xls)", "Save the sheet as CSV."],
  ["\x28\xb5\x2f\xfd", "zstd data", "Pipe it through zstd -dc."],
  ["\xfd7zXZ", "xz data", "Pipe it through xz -dc."],
  ...[..."123456789"].map(
    (level): Signature => [`BZh${level}1AY&SY`, "bzip2 data", "Pipe it through bzip2 -dc."],
  ),
  ["PAR1\x15", "a Parquet file", "Export it as CSV."],
  ["SQLite format 3\0", "an SQLite database", "Export a table as CSV."],
  ["\xff\xfe\0\0", "UTF-32 text", FROM_UTF32],
  ["\0\0\xfe\xff", "UTF-32 text", FROM_UTF32],
];

/** Throws for a kind of file that is well known not to be text. Returns false while it could be one. */
export function passesAsText(start: Uint8Array, ended: boolean, unpacked: boolean): boolean {
  const match = SIGNATURES.find((signature) => agrees(start, signature));
  if (!match) return true;
  if (start.length < match[0].length) return ended;
  throw match === GZIP && unpacked
    ? wrongFormat("gzip data inside gzip data", "Unpack it once more.")
    : wrongFormat(match[1], match[2]);
}

export function wrongFormat(found: string, advice: Wording): ParseError {
  return new ParseError({
    code: "wrong-format",
    problem: `Expected a table but found ${found}`,
    advice,
    row: 1,
    line: 1,
  });
}

/** The doubt about input that can be read as `format`, but is plainly `likely`. */
export function looksLike(likely: Format, format: Format): Notice {
  return createNotice("doubt", "format", 1, [
    `The input looks like ${likely === "json" ? "JSON" : likely}, but is read as ${format}. If it is, use `,
    { format: likely },
    ".",
  ]);
}

/** A doubt about the format of a text, from its start. */
export function suspectFormat(text: string, format: Format): Notice | undefined {
  if (/^\s*<(!doctype|html|\?xml)/i.test(text))
    return createNotice("doubt", "format", 1, `The input looks like HTML or XML, not ${format}.`);
  const [firstLine = ""] = text.split(/[\r\n]/, 1);
  if (format === "record") {
    if (text.includes("\x1e") || text.includes("\x1f") || !/\n.*\n/.test(text)) return undefined;
    return looksLike(firstLine.includes("\t") ? "tsv" : "csv", format);
  }
  if (firstLine.includes("\x1e") && !/[,;\t]/.test(firstLine.split("\x1e", 1)[0] as string))
    return looksLike("record", format);
  if (format !== "tsv" || text.includes("\t")) return undefined;
  const isSplitOtherwise = /[,;]/.test(firstLine) && /[,;].*[\r\n]+.*[,;]/.test(text.slice(0, 1024));
  return isSplitOtherwise ? looksLike("csv", format) : undefined;
}

/** Whether the first field, printable and not markup, shows that `suspectFormat` will find nothing. */
export function isAboveSuspicion(start: Uint8Array, format: Format): boolean {
  const separator = format === "tsv" ? 0x09 : 0x2c;
  if (format === "record" || start[0] === 0x20 || start[0] === 0x3c) return false;
  for (let at = 0; at < start.length && at < START_BYTES; at++) {
    const byte = start[at] as number;
    if (byte === separator) return at > 0;
    if (byte < 0x20 || byte > 0x7e) break;
  }
  return false;
}

function agrees(start: Uint8Array, [bytes]: Signature): boolean {
  const length = Math.min(start.length, bytes.length);
  for (let at = 0; at < length; at++) if (start[at] !== bytes.charCodeAt(at)) return false;
  return true;
}
