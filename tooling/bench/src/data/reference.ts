// What the contestants must write, made with d3-dsv and the plainest code, and with nothing of procflow.
import { csvParseRows } from "d3-dsv";
import type { Edit, Recipe, RowFormat, Summary } from "./recipe.js";
import { summaries } from "./summaries.js";

type Row = string[];
type Writer = (rows: Row[], header: Row) => Buffer;

/** What a recipe makes of a CSV text, as a list of buffers. */
export function reference(csv: string, recipe: Recipe): Buffer[] {
  const { format, edit = "none", copies = 1 } = recipe;
  const repeated = <T>(body: T[]) => Array.from({ length: copies }, () => body).flat();
  if (format === undefined) {
    const head = csv.slice(0, csv.indexOf("\n") + 1);
    const end = csv.endsWith("\n") ? "" : head.slice(head.trimEnd().length);
    return [Buffer.from(head), ...repeated([Buffer.from(csv.slice(head.length) + end)])];
  }
  const [header = [], ...rows] = csvParseRows(csv, (row, index) => edits[edit](row, index, recipe));
  if (isSummary(format)) return [formats.csv(summaries[format](header, repeated(rows), recipe), header)];
  const write =
    format === "typed-json"
      ? json({}, typed(rows))
      : format === "json-array"
        ? json({ before: ",\n", after: "" }, typed(rows))
        : formats[format];
  const body: Buffer[] = [];
  for (let at = 0; at < rows.length; at += 1000) body.push(write(rows.slice(at, at + 1000), header));
  if (format !== "json-array") return [write([header], header), ...repeated(body)];
  const items = repeated(body);
  return [Buffer.from("["), ...items.map((bytes, at) => bytes.subarray(at ? 0 : 1)), Buffer.from("\n]\n")];
}

const isSummary = (format: string): format is Summary => format in summaries;

const escapes: Record<string, string> = { "\t": "\\t", "\n": "\\n", "\r": "\\r" };
const escapeBreaks = (field: string) =>
  /[\t\n\r]/.test(field) ? field.replace(/[\t\n\r]/g, (c) => escapes[c] as string) : field;
const quoteIf = (special: RegExp) => (field: string) =>
  special.test(field) ? `"${field.replaceAll('"', '""')}"` : field;
const dollars = new Intl.NumberFormat("en-US", { style: "currency", currency: "USD" });
const asString = (field: string) => JSON.stringify(field);

const edits: Record<Edit, (row: Row, index: number, recipe: Recipe) => Row | undefined> = {
  none: (row) => row,
  keep: (row, index, { key = 0, value }) => (index === 0 || row[key] === value ? row : undefined),
  "three-columns": (row) => row.filter((_, column) => [0, 3, 5].includes(column)),
  scaled: (row, index, { number = 0 }) => [
    ...row,
    index === 0 ? "scaled" : String(Number(row[number]) * 1.15),
  ],
  // Plain TSV holds a line break as a backslash and a letter, which then read back as text.
  "through-tsv": (row) => row.map(escapeBreaks),
  "lf-in-fields": (row) => row.map((field) => field.replaceAll("\r\n", "\n")),
  amounts: (row, index, { number = 0 }) =>
    index === 0 ? row : row.with(number, dollars.format(Number(row[number]))),
  "day-first": (row, index, { key = 0 }) =>
    index === 0 ? row : row.with(key, (row[key] as string).split("-").reverse().join(".")),
};

const formats: Record<Exclude<RowFormat, "typed-json" | "json-array">, Writer> = {
  csv: delimited(",", "\n", quoteIf(/[",\n\r]/)),
  "crlf-csv": delimited(",", "\r\n", quoteIf(/[",\n\r]/)),
  tsv: delimited("\t", "\n", escapeBreaks),
  "quoted-tsv": delimited("\t", "\n", quoteIf(/["\t\n\r]/)),
  record: delimited("\x1f", "\x1e", (field) => field),
  lazyrow,
  json: json({}),
  "spaced-json": json({ colon: ": ", comma: ", " }),
};

function delimited(separator: string, end: string, encode: (field: string) => string): Writer {
  return (rows) => Buffer.from(rows.map((row) => row.map(encode).join(separator) + end).join(""));
}

function json(
  { colon = ":", comma = ",", before = "", after = "\n" },
  encode: (field: string, column: number) => string = asString,
): Writer {
  return (rows, header) => {
    const keys = header.map((name) => JSON.stringify(name) + colon);
    const line = (row: Row) =>
      `${before}{${row.map((field, i) => keys[i] + encode(field, i)).join(comma)}}${after}`;
    return Buffer.from(
      rows
        .filter((row) => row !== header)
        .map(line)
        .join(""),
    );
  };
}

/** A column is numbers where all its values are spelled as JSON numbers. A blank is then null. */
function typed(rows: Row[]): (field: string, column: number) => string {
  const isNumeric = rows[0]?.map((_, i) =>
    rows.every((row) => /^(-?(0|[1-9]\d*)(\.\d+)?)?$/.test(row[i] ?? "")),
  );
  return (field, column) => (isNumeric?.[column] ? field || "null" : asString(field));
}

function lazyrow(rows: Row[]): Buffer {
  return Buffer.concat(
    rows.map((row) => {
      const text = row.join("");
      const start = 8 + 4 * row.length;
      const bytes = Buffer.allocUnsafe(start + Buffer.byteLength(text));
      bytes.writeUInt32LE(bytes.length - 4, 0);
      bytes.writeUInt32LE(row.length, 4);
      for (const [i, field] of row.entries()) bytes.writeUInt32LE(Buffer.byteLength(field), 8 + 4 * i);
      bytes.write(text, start);
      return bytes;
    }),
  );
}
