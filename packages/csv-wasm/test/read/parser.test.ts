import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Parser, parseCsv, useWasmModule } from "../../src/index.js";
import { CHUNK_SIZES, parseEvents, writeAll } from "../drive.js";

const rowsOf = (batches) => Array.from(batches, (batch) => batch.toRows()).flat();

test("parseCsv takes text or bytes", () => {
  expect(parseCsv('a,"b,c"\n1,2')).toEqual([
    ["a", "b,c"],
    ["1", "2"],
  ]);
  expect(parseCsv(Buffer.from("a;é"), { separator: ";" })).toEqual([["a", "é"]]);
  expect(parseCsv("")).toEqual([]);
});

test("a row is given as soon as its line ends, even at a CR", () => {
  const parser = new Parser();
  expect(rowsOf(parser.push("a\r"))).toEqual([["a"]]);
  expect(rowsOf(parser.push('\n"b'))).toEqual([]);
  expect(rowsOf(parser.push('"\n'))).toEqual([["b"]]);
  expect(rowsOf(parser.end())).toEqual([]);
  expect(() => rowsOf(parser.push("c"))).toThrow("has ended");
});

test("text may be cut inside a surrogate pair", () => {
  const parser = new Parser();
  expect([...rowsOf(parser.push("a\ud83d")), ...rowsOf(parser.end("\ude42"))]).toEqual([["a🙂"]]);
});

test("parsers that take turns do not disturb each other", () => {
  const parsers = [new Parser(), new Parser("csv", { separator: ";" })];
  const texts = ['a,"b;\n', 'c;"d,\n'];
  parsers.forEach((parser, index) => void rowsOf(parser.push(texts[index])));
  expect(parseCsv("x,y")).toEqual([["x", "y"]]);
  expect(parsers.map((parser) => rowsOf(parser.end('"')))).toEqual([[["a", "b;\n"]], [["c", "d,\n"]]]);
});

test("a parser left in mid-row leaves nothing behind for the next", () => {
  const parser = new Parser("csv", { comment: "#", skipLines: 1 });
  rowsOf(parser.push('title\nx\ra,"b'));
  parser.close();
  expect(parseCsv("\n#a,b", { skipBlankLines: false })).toEqual([[""], ["#a", "b"]]);
});

test("a table stays valid after the parser has moved on", () => {
  const parser = new Parser();
  const [table] = Array.from(parser.push("a,é\n"), (batch) => batch.toTable());
  rowsOf(parser.end("overwritten,again"));
  expect([table.field(0), table.field(1)]).toEqual(["a", "é"]);
});

test("a precompiled module can be passed in", () => {
  useWasmModule(new WebAssembly.Module(readFileSync("build/kernels.wasm")));
  const parsers = Array.from({ length: 8 }, () => new Parser());
  for (const parser of parsers) expect(rowsOf(parser.push("a,b\n"))).toEqual([["a", "b"]]);
  expect(() => useWasmModule({})).toThrow("kernels.wasm");
});

describe("maxRowBytes", () => {
  test.each([1, 5, 63, 64, 100])("of %i admits just that many bytes, wherever chunks are cut", (max) => {
    const [fits, over] = ["a".repeat(max), "b".repeat(max + 1)];
    for (const size of CHUNK_SIZES) {
      expect(
        parseEvents(Buffer.from(`${fits}\r\n${fits}\n${over}\nc`), { maxRowBytes: max, size, skip: true }),
      ).toEqual([[fits], [fits], { code: "row-too-long", row: 3, line: 3, field: 1 }]);
    }
  });

  test("stops a quote that never closes, and names where it opened", () => {
    const parser = new Parser();
    const filler = Buffer.alloc(65536, "text\n");
    rowsOf(parser.push('a\nb,"'));
    expect(() => {
      for (let count = 0; count < 1100; count++) rowsOf(parser.push(filler));
    }).toThrow(/quote .* row 2, line 2, field 2.*maxRowBytes/);
  });
});

// With quadratic work, each of these would run for many minutes.
describe("takes linear time", () => {
  test.each([
    ["plain", "abcdefghi ", (text) => text],
    ["quoted", 'a"b\n, é..', (text) => `"${text.replaceAll('"', '""')}"`],
  ])("on a %s field of 50 MB in small chunks", (_, unit, write) => {
    const field = unit.repeat(5e6);
    const [row] = parseEvents(Buffer.from(`x,${write(field)}\n`), { size: 1000 });
    expect(row[1] === field).toBe(true);
  });

  test.each(["csv", "tsv", "record", "lazyrow"])("on a %s row of 100,000 columns", (format) => {
    const row = Array.from({ length: 1e5 }, (_, index) => `é${index}`);
    expect(parseEvents(writeAll([row, row], format), { format, size: 16 })).toEqual([row, row]);
  });

  test("on a line of 300,000 stray quotes", () => {
    const [row] = parseCsv('"a"b, '.repeat(3e5), { lazyQuotes: true, trimLeadingSpace: true });
    expect(row).toEqual([...Array(3e5).fill('"a"b'), ""]);
  });
});

describe("damaged lazyrow", () => {
  const good = "09000000 01000000 01000000 61";
  test.each([
    ["cut in a length", "0e00", "truncated"],
    ["cut in a row", "0e000000 02000000", "truncated"],
    ["4 GB long", "ffffffff", "row-too-long"],
    ["too short for its count", "00000000", "invalid-lazyrow"],
    ["with 2^30 fields", "08000000 00000040 00000000", "invalid-lazyrow"],
    ["with a field past the row", "09000000 01000000 ffffffff 61", "invalid-lazyrow"],
    ["with bytes left over", "0a000000 01000000 01000000 6162", "invalid-lazyrow"],
    ["with a character across two fields", "0e000000 02000000 01000000 01000000 c3a9", "invalid-utf8"],
  ])("%s", (_, hex, code) => {
    const bytes = Buffer.from((good + hex).replaceAll(" ", ""), "hex");
    for (const size of CHUNK_SIZES) {
      expect(parseEvents(bytes, { format: "lazyrow", size })).toEqual([
        ["a"],
        { code, row: 2, line: 2, field: 1 },
      ]);
    }
  });
});

test.each(["csv", "tsv", "record", "lazyrow"])("%s counts fields", (format) => {
  const bytes = writeAll([["a", "b"], ["c"], ["d", "e", ""], ["f", "g", "h"]], format);
  const fault = (row, field) => ({ code: "field-count", row, line: row, field });
  expect(parseEvents(bytes, { format, strict: true, skip: true })).toEqual([
    ["a", "b"],
    fault(2, 2),
    fault(3, 3),
    fault(4, 3),
  ]);
  expect(parseEvents(bytes, { format, fieldsPerRecord: 0, ragged: true })).toEqual([
    ["a", "b"],
    ["c"],
    ["d", "e"],
    fault(4, 3),
  ]);
});

test("toRowGroups gives the rows of toRows, in several arrays", () => {
  const rows = Array.from({ length: 1000 }, (_, n) => (n % 7 === 0 ? [] : [`${n}`, "é".repeat(n % 3)]));
  rows[900] = ["x".repeat(20_000)];
  const bytes = writeAll(rows, "lazyrow");
  const groups = Array.from(new Parser("lazyrow").end(bytes), (batch) => [...batch.toRowGroups()]).flat();
  expect(groups.flat()).toEqual(rows);
  expect(groups.length).toBeGreaterThan(1);
});

test("quotes inside unquoted fields are text beside quoted fields, at any place in a block", () => {
  for (let pad = 0; pad < 70; pad++) {
    const text = `${"x".repeat(pad)}3",4""x","a,""b",5"\n"c\nd",6"7\n`;
    expect(parseCsv(text)).toEqual([
      [`${"x".repeat(pad)}3"`, '4""x"', 'a,"b', '5"'],
      ["c\nd", '6"7'],
    ]);
  }
});
