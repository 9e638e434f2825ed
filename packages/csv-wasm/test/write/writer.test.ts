import fc from "fast-check";
import { expect, test } from "vitest";
import { Writer } from "../../src/index.js";
import { parseEvents, writeAll } from "../drive.js";

const tokens = [
  "a",
  "a longer run of ordinary text",
  "é",
  "🙂",
  ",",
  ";",
  '"',
  "'",
  "\n",
  "\r",
  "\t",
  "\\",
  "n",
  " ",
  "\ufeff",
  "sep=",
  "\0",
  "\x1e",
  "\x1f",
  "\b",
  "\x0b",
];
const fieldsWithout = (banned) =>
  fc
    .array(fc.constantFrom(...tokens.filter((token) => !banned.includes(token))), { maxLength: 4 })
    .map((list) => list.join(""));
const rowsOf = (field, minLength = 1) =>
  fc.array(fc.array(field, { minLength, maxLength: 5 }), { maxLength: 12 });
const runs = { seed: 1, numRuns: 400 };

test.each([
  ["csv", {}, {}, ""],
  ["csv", { separator: ";", quote: "'" }, { crlf: false, bom: true }, ""],
  ["csv", {}, { quotedFields: true }, ""],
  ["csv", {}, { sniffable: true, crlf: false }, ""],
  ["csv", { separator: ";,;" }, {}, ""],
  ["csv", { separator: "è" }, { crlf: false }, ""],
  ["csv", { separator: "aaaaaaaa" }, { quotedFields: true }, ""],
  ["csv", { separator: "nn" }, {}, ""],
  ["tsv", { dialect: "mysql" }, {}, ""],
  ["tsv", { dialect: "postgres" }, {}, "\0"],
  ["tsv", {}, {}, "\t\r\n"],
  ["tsv", { dialect: "escaped" }, {}, ""],
  ["tsv", { dialect: "escaped" }, { crlf: true }, ""],
  ["tsv", { dialect: "quoted" }, {}, ""],
  ["record", {}, {}, "\x1e\x1f"],
  ["lazyrow", {}, {}, ""],
])("%s %j %j reads back what it wrote", (format, shared, writing, banned) => {
  const refusesBlank = format === "tsv" && shared.dialect !== "quoted";
  const tables = rowsOf(fieldsWithout(banned), format === "lazyrow" ? 0 : 1).map((rows) =>
    rows.filter((row) => !refusesBlank || row.length > 1 || row[0]),
  );
  fc.assert(
    fc.property(tables, fc.constantFrom(1, 63, 64, 65, Infinity), (rows, size) => {
      expect(
        parseEvents(writeAll(rows, format, { ...shared, ...writing }), { format, size, ...shared }),
      ).toEqual(rows);
    }),
    runs,
  );
});

test("CSV is quoted where RFC 4180 needs it, and nowhere else", () => {
  const quote = (field) => (/[",\r\n]/.test(field) ? `"${field.replaceAll('"', '""')}"` : field);
  fc.assert(
    fc.property(rowsOf(fieldsWithout("\ufeffsep=")), fc.boolean(), (rows, crlf) => {
      const lines = rows.map((row) => (row.map(quote).join() || '""') + (crlf ? "\r\n" : "\n"));
      expect(writeAll(rows, "csv", { crlf }).toString()).toBe(lines.join(""));
    }),
    runs,
  );
});

test("selected fields are written as JSON.stringify would", () => {
  fc.assert(
    fc.property(rowsOf(fieldsWithout(""), 0), fieldsWithout(""), (rows, key) => {
      const lines = rows.map(
        (row) => `${JSON.stringify({ [key]: row[2] ?? "", x: row[0] ?? "", y: row[2] ?? "", z: "" })}\n`,
      );
      expect(writeAll(rows, "json", { keys: [key, "x", "y", "z"], select: [2, 0, 2] }).toString()).toBe(
        lines.join(""),
      );
    }),
    runs,
  );
});

test("output that is far larger than its input comes in pieces", () => {
  const rows = Array(3000).fill(["a"]);
  const key = "k".repeat(1000);
  expect(writeAll(rows, "json", { keys: [key] }).toString() === `{"${key}":"a"}\n`.repeat(3000)).toBe(true);
  expect(
    writeAll(rows, "tsv", { select: Array(500).fill(0) }).toString() ===
      `${"a\t".repeat(499)}a\n`.repeat(3000),
  ).toBe(true);
});

test.each([
  ["tsv", {}, ["b", "c\td"], /row 2, field 2.*"escaped"/],
  ["tsv", {}, [""], /blank line.*row 2, field 1.*"quoted"/],
  ["tsv", { dialect: "postgres" }, ["b", "c\0"], /NUL.*row 2, field 2/],
  ["csv", { quote: false, crlf: false }, ["b,c"], /needs quotes at row 2, field 1/],
  ["csv", { crlf: false }, [], /without fields.*row 2/],
  ["tsv", {}, ["b", "\ud83d", "\ude42"], /surrogate.*row 2, field 2/],
  ["tsv", {}, ["\ude42\ude42"], /surrogate.*row 2, field 1/],
  ["tsv", {}, ["", "", "\ud83dx"], /surrogate.*row 2, field 3/],
  ["record", {}, ["", "", "\x1e"], /0x1E.*row 2, field 3.*lazyrow/],
])("%s %j refuses %j after the rows before it", (format, options, row, message) => {
  const writer = new Writer(format, options);
  for (const fields of [["a"], row, ["z"]]) writer.writeRow(fields);
  let text = "";
  expect(() => {
    for (const bytes of writer.end()) text += Buffer.from(bytes);
  }).toThrow(message);
  expect(text).toBe(format === "record" ? "a\x1e" : "a\n");
});

test("with onRepair, plain TSV writes what it would refuse, and tells of each kind once", () => {
  const repairs = [];
  const bytes = writeAll([["a", "b\tc\\"], [""], ["\r\n"], []], "tsv", {
    onRepair: (repair) => repairs.push(repair),
  });
  expect(bytes.toString()).toBe("a\tb\\tc\\\n\n\\r\\n\n\n");
  expect(repairs).toEqual([
    { kind: "escaped-break", row: 1, field: 2 },
    { kind: "blank-line", row: 2, field: 1 },
  ]);
});

test("sniffable quotes other separators in a table of one column only", () => {
  const write = (rows) => writeAll(rows, "csv", { sniffable: true, crlf: false }).toString();
  expect(write([["a;b"], ["c d"], ["e|f"]])).toBe('"a;b"\nc d\n"e|f"\n');
  expect(write([["a;b", "c"]])).toBe("a;b,c\n");
  expect(write([["'a'", "'b'"]])).toBe(`"'a'",'b'\n`);
});
