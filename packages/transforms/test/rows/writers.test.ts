import { enumerate } from "@procflow/iter";
import { expect, test } from "vitest";
import {
  fromCsvToLazyRows,
  fromLazyRowBinary,
  fromRecordToRows,
  LazyRow,
  toCsv,
  toLazyRowBinary,
  toRecord,
  toTsv,
  WriteError,
} from "../../src/index.js";
import { bytesOf, live, outcome, readAtEveryCut, textOf } from "../drive-rows.js";

const lazy = (...fields) => LazyRow.fromStringArray(fields);

// biome-ignore format: one case a line
test.each([
  ["a row of one empty field", [["a"], [""], ["b"]], {}, 'a\r\n""\r\nb\r\n'],
  ["a lone LF", [["a\nb", "c"]], {}, '"a\nb",c\r\n'],
  ["columns and no rows", [], { columns: ["a", "b"] }, "a,b\r\n"],
  ["nothing", [], {}, ""],
  ["a BOM", [["é"]], { bom: true, crlf: false }, "\ufeffé\n"],
  ["quotes on all", [["a", ""]], { quotedFields: true, separator: ";" }, '"a";""\r\n'],
  ["formulas", [["=2*3", "-4.5", "-4+A1", "+1e-3", "@x,y", "-", "a=b"]], { escapeFormulas: true }, "'=2*3,-4.5,'-4+A1,+1e-3,\"'@x,y\",'-,a=b\r\n"],
  ["rows, lazy rows and batches", [["a"], lazy("b"), [["c"], lazy("d")], []], { crlf: false }, "a\nb\nc\nd\n"],
  ["values", [[null, undefined, 1.5, 2n ** 64n, false, new Date(0), { x: [1] }, new URL("a:b")]], {}, ',,1.5,18446744073709551616,false,1970-01-01T00:00:00.000Z,"{""x"":[1]}",a:b\r\n'],
  ["objects", [{ a: 1, b: 2 }, { b: 4, a: 3 }, { b: 5, c: undefined }], { crlf: false }, "a,b\n1,2\n3,4\n,5\n"],
  ["objects under columns", [{ a: 1 }], { columns: ["constructor", "a"], crlf: false }, "constructor,a\n,1\n"],
])("toCsv writes %s", async (_, items, options, text) => {
  expect(await textOf(items, toCsv(options))).toBe(text);
});

test.each([
  [[{ a: 1 }, { a: 2, b: 3 }], "a\n1\n", /"b" has no column at row 3.*columns/],
  [[["a"], "b"], "a\n", /got "b" at row 2/],
  [[["a"], new Map()], "a\n", /Map at row 2/],
  [[["a"], ["b", new Set([1])]], "a\n", /Set at row 2, field 2/],
  [[["a"], ["b", new Date(Number.NaN)]], "a\n", /Date.*row 2, field 2/],
  [[["a"], ["b\nc"]], "a\n", /line break at row 2, field 1.*dialect/],
])("toTsv refuses %j after the rows before it", async (rows, text, message) => {
  const { items, error } = await outcome(rows, toTsv());
  expect(Buffer.concat(items).toString()).toBe(text);
  expect(error).toBeInstanceOf(WriteError);
  expect(error.message).toMatch(message);
});

test("a live source's row is written at once", async () => {
  expect(Buffer.from(await enumerate(live(["a", "b"])).transform(toTsv()).first).toString()).toBe("a\tb\n");
});

test("lazy rows, changed or not, keep their order through many chunks", async () => {
  const numbers = Array.from({ length: 30_000 }, (_, n) => n);
  const rows = enumerate([numbers.map((n) => `${n},"é,"\n`).join("")])
    .transform(fromCsvToLazyRows())
    .map((row, n) => (n % 7 ? row : (row.setField(1, "x") ?? row)));
  expect(await textOf(rows, toTsv())).toBe(numbers.map((n) => `${n}\t${n % 7 ? "é," : "x"}\n`).join(""));
});

// These bytes are stored by users. They must never change.
const stored = [["é", ""], [""], ['a,"\n', "🙂", "\0"]];
test.each([
  ["record", toRecord, fromRecordToRows, "c3a9 1f 1e | 1e | 612c220a 1f f09f9982 1f 00 1e"],
  [
    "lazyrow",
    toLazyRowBinary,
    fromLazyRowBinary,
    "0e000000 02000000 02000000 00000000 c3a9 | 08000000 01000000 00000000 | 19000000 03000000 04000000 04000000 01000000 612c220a f09f9982 00",
  ],
])("the stored form of %s", async (_, writer, reader, layout) => {
  const hex = layout.replace(/[ |]/g, "");
  expect((await bytesOf(stored, writer())).toString("hex")).toBe(hex);
  const { items } = await readAtEveryCut(Buffer.from(hex, "hex"), reader());
  expect(JSON.stringify(items)).toBe(JSON.stringify(stored));
});

test("bad options throw at the call", () => {
  expect(() => toRecord({ crlf: true })).toThrow('toRecord: unknown option "crlf"');
  expect(() => toCsv({ quote: false, quotedFields: true })).toThrow("needs a quote");
  expect(() => toTsv({ dialect: "excel" })).toThrow(/"plain".*"excel"/);
});
