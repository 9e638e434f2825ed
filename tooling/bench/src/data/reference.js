// What the contestants must write, made with d3-dsv and the plainest code, and with nothing of procflow.
import { csvParseRows } from "d3-dsv";

/**
 * The rows of a CSV text in another format, as a list of buffers. `edit` names a change to each row.
 * A format is a key of `formats`, or "count" for the number of data rows.
 */
export function reference(csv, format, edit = "none") {
  const chunks = [];
  let header;
  let rows = [];
  let count = 0;
  const flush = () => {
    if (format !== "count") chunks.push(formats[format](rows, header));
    rows = [];
  };
  csvParseRows(csv, (parsed) => {
    const row = edits[edit](parsed);
    if (!row) return;
    header ??= row;
    count++;
    if (rows.push(row) === 1000) flush();
  });
  flush();
  return format === "count" ? [Buffer.from(`${count - 1}\n`)] : chunks;
}

const escapes = { "\t": "\\t", "\n": "\\n", "\r": "\\r" };
const escapeBreaks = (field) =>
  /[\t\n\r]/.test(field) ? field.replace(/[\t\n\r]/g, (c) => escapes[c]) : field;
const quoteIf = (special) => (field) => (special.test(field) ? `"${field.replaceAll('"', '""')}"` : field);
const asItIs = (value) => value;

const edits = {
  none: asItIs,
  active: (row) => row[3] === "active" && row,
  "three-columns": (row) => [row[0], row[3], row[5]],
  // Plain TSV holds a line break as a backslash and a letter, which then read back as text.
  "through-tsv": (row) => row.map(escapeBreaks),
  "lf-in-fields": (row) => row.map((field) => field.replaceAll("\r\n", "\n")),
};

const formats = {
  csv: delimited(",", "\n", quoteIf(/[",\n\r]/)),
  "crlf-csv": delimited(",", "\r\n", quoteIf(/[",\n\r]/)),
  tsv: delimited("\t", "\n", escapeBreaks),
  "quoted-tsv": delimited("\t", "\n", quoteIf(/["\t\n\r]/)),
  record: delimited("\x1f", "\x1e", asItIs),
  lazyrow,
  json: jsonLines(":", ","),
  "spaced-json": jsonLines(": ", ", "),
};

function delimited(separator, end, encode) {
  return (rows) => Buffer.from(rows.map((row) => row.map(encode).join(separator) + end).join(""));
}

function jsonLines(colon, comma) {
  return (rows, header) => {
    const keys = header.map((name) => JSON.stringify(name) + colon);
    const line = (row) => `{${row.map((field, i) => keys[i] + JSON.stringify(field)).join(comma)}}\n`;
    return Buffer.from(
      rows
        .filter((row) => row !== header)
        .map(line)
        .join(""),
    );
  };
}

function lazyrow(rows) {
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
