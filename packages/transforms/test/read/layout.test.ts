import { gzipSync } from "node:zlib";
import { enumerate } from "@procflow/iter";
import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import {
  convert,
  formatCsv,
  fromCsvToObjects,
  fromCsvToRows,
  fromLazyRowBinary,
  fromRecordToRows,
  fromTsvToObjects,
  ParseError,
  parseCsv,
  parseCsvToObjects,
} from "../../src/index.js";
import { outcome, readAtEveryCut, textOf } from "../drive-rows.js";
import { readEveryWay } from "../table/support.js";

// biome-ignore format: one case a line
test.each([
  ["no header", "1,2\n3\n", { header: false }, [{ column_1: "1", column_2: "2" }, { column_1: "3", column_2: "" }]],
  ["two header rows", "t,T,\ns, C ,n\n1,20,x\n", { headerRows: 2 }, [{ "t s": "1", "T C": "20", n: "x" }]],
  ["a narrow first header row", "t\ns,C\n1,20\n", { headerRows: 2, skipLines: 0 }, [{ "t s": "1", C: "20" }]],
  ["a header cut short", "a,b\n", { headerRows: 3 }, []],
  ["a header to replace", "Prices\n\na,a\n1,2,3\n", { columns: ["x", "y", "z"], headerRows: 1, skipLines: 2 }, [{ x: "1", y: "2", z: "3" }]],
  ["a footer that is no row of the table", 'a,b\n1,2\n"Total\nof all",2,x\n\n"cut', { skipFooter: 2 }, [{ a: "1", b: "2" }]],
  ["a footer longer than the table", "a,b\n1,2\n", { skipFooter: 5 }, []],
  ["a typed column above a footer", "n\n1\nTotal\n", { skipFooter: 1, types: { n: "number" } }, [{ n: 1 }]],
  ["lines of spaces, and padding", "a,b\n  \n1,2\r\n \r\n\0\0", {}, [{ a: "1", b: "2" }]],
])("%s", async (_, input, options, items) => {
  expect(await readEveryWay(input, options)).toMatchObject({ items, error: undefined });
});

test("a footer drops just the last rows, and faults above it keep their turn and place", () => {
  const rows = fc.array(fc.constantFrom("1,2", '"x\ny",3', "4,5,bad"), { maxLength: 8 });
  const property = fc.property(rows, fc.nat(5), (lines, skipFooter) => {
    const read = (kept, options) => {
      const events = [];
      const types = { a: (text) => events.push(text) };
      const onError = ({ row, line }) => events.push({ row, line });
      parseCsvToObjects(["a,b", ...kept].join("\n"), {
        sniff: false,
        types,
        onError,
        onNotice() {},
        ...options,
      });
      return events;
    };
    expect(read(lines, { skipFooter })).toEqual(read(lines.slice(0, Math.max(0, lines.length - skipFooter))));
  });
  fc.assert(property, { seed: 14, numRuns: 150 });
});

test("rows and conversions take a footer, and conversions the header's options", async () => {
  expect(await readAtEveryCut("a\n \nb\n", fromCsvToRows({ skipFooter: 1 }))).toEqual({
    items: [["a"], [" "]],
  });
  expect(await textOf(["t,T\ns,C\n1,2\nend"], convert("csv", "tsv", { headerRows: 2, skipFooter: 1 }))).toBe(
    "t s\tT C\n1\t2\n",
  );
  expect(await textOf(["1\n"], convert("csv", "json", { header: false }))).toBe('{"column_1":"1"}\n');
});

test("onError does not skip a header, as data would then give the keys", async () => {
  const { items, error } = await readEveryWay(Buffer.from("caf\xe9,b\n1,2\n3,4\n", "latin1"), {
    onError() {},
  });
  expect({ items, code: error.code }).toEqual({ items: [], code: "invalid-utf8" });
  expect(error.message).not.toMatch(/field|quote|JSON/);
});

test("a row of too many fields is refused where strings are made of it", async () => {
  const input = [",".repeat(2_000_000)];
  for (const reader of [fromCsvToRows(), fromCsvToObjects({ sniff: false })])
    expect((await outcome(input, reader)).error).toMatchObject({ code: "too-many-fields" });
  expect(await textOf(input, convert("csv", "tsv"))).toHaveLength(2_000_001);
});

describe("notices", () => {
  test.each([
    ["separator", "guess", "a;b\n1,5;2\n", { separator: ";" }],
    ["title", "guess", "Sales report 2031\n\nid,total\n1,2.5\n", { skipLines: 2 }],
    ["encoding", "guess", Buffer.from("a,b\n1,2\n", "utf16le"), { encoding: "utf-16le" }],
    ["no-header", "doubt", "399.1,74.3\n401.1,73.7\n403.0,72.7\n", { header: false }],
    ["header-rows", "doubt", "t,T\ns,C\n1,20\n2,21\n", { headerRows: 2 }],
  ])("%s is told once, and its option settles it", async (code, kind, input, setting) => {
    const [[option, value]] = Object.entries(setting);
    expect((await readEveryWay(input)).notices).toMatchObject([{ code, kind, option, value }]);
    expect((await readEveryWay(input, setting)).notices).toEqual([]);
  });

  test("without onNotice a doubt is a warning, also for one who stops early, and a guess is not", async () => {
    const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    await outcome(["a;b\n1;2\n"], fromCsvToObjects());
    await outcome(["1.5,2.5\n3.5,4.5\n5.5,6.5\n"], fromCsvToRows());
    expect(warn).not.toHaveBeenCalled();
    await enumerate(["1.5,2.5\n3.5,4.5\n5.5,6.5\n"]).transform(fromCsvToObjects()).first;
    expect(warn.mock.calls).toMatchObject([
      [expect.stringContaining("header: false"), { code: "no-header" }],
    ]);
  });

  test("one text serves options and flags", async () => {
    const [{ wording, message }] = (await readEveryWay("t,T\ns,C\n1,20\n2,21\n")).notices;
    const asFlags = ParseError.word(wording, ({ headerRows }) => `--header-rows ${headerRows}`);
    expect(asFlags).toBe(message.replace("headerRows: 2", "--header-rows 2"));
  });
});

describe("the wrong thing", () => {
  test.each([
    [gzipSync("a,b\n"), fromCsvToRows({ onError() {} }), /gzip.*gunzip/],
    [gzipSync("a,b\n"), fromLazyRowBinary(), /gzip/],
    ["PK\x03\x04\x14\0", fromTsvToObjects(), /xlsx.*procflow\/table/],
    ['{"a":1,"b":2}\n{"a":3,"b":4}\n', fromCsvToObjects(), /JSON.*fromJsonToRows/],
    ['[\n  {\n    "a": 1\n  }\n]', fromTsvToObjects(), /JSON/],
  ])("is named (%#)", async (input, reader, message) => {
    const { items, error } = await readAtEveryCut(input, reader);
    expect({ items, code: error.code }).toEqual({ items: [], code: "wrong-format" });
    expect(error.message).toMatch(message);
  });

  test("a record may start with any text", async () => {
    expect(await readAtEveryCut("PK\x03\x04\x1e", fromRecordToRows())).toEqual({ items: [["PK\x03\x04"]] });
  });

  test("JSON in a field is no JSON input, and a row reader only doubts", async () => {
    expect((await readAtEveryCut('{"a":1}\tb\n1\t2', fromTsvToObjects())).items).toHaveLength(1);
    const notices = [];
    const { items } = await outcome(
      ['{"a":1}\n'],
      fromCsvToRows({ onNotice: (notice) => notices.push(notice) }),
    );
    expect({ items, notices }).toMatchObject({
      items: [['{"a":1}']],
      notices: [{ code: "format", value: "json" }],
    });
  });

  test("lines are refused, unless they have their ends again", async () => {
    const { lines } = enumerate([Buffer.from("a,b\n1,2\n3,4\n")]);
    for (const reader of [fromCsvToObjects(), fromCsvToRows(), convert("csv", "tsv")])
      await expect(lines.filter(Boolean).transform(reader).count()).rejects.toThrow(/Remove \.lines/);
    expect(
      await lines
        .map((line) => `${line}\n`)
        .transform(fromCsvToObjects())
        .count(),
    ).toBe(2);
    const notices = [];
    await lines
      .map(String)
      .transform(fromCsvToObjects({ onNotice: (notice) => notices.push(notice) }))
      .count();
    expect(notices).toMatchObject([{ code: "lines", kind: "doubt" }]);
  });
});

describe("text in a variable", () => {
  test("what formatCsv writes, parseCsv reads", () => {
    const field = fc.string({ unit: fc.constantFrom(...'a é😀,"\r\n\ufeff') });
    const rows = fc.array(fc.array(field, { minLength: 2, maxLength: 4 }));
    const property = fc.property(rows, (table) => void expect(parseCsv(formatCsv(table))).toEqual(table));
    fc.assert(property, { seed: 11, numRuns: 100 });
  });

  test("objects get types and a schema", () => {
    const text = formatCsv([{ id: "a", total: 1.5 }], { bom: true, separator: ";" });
    expect(text).toBe("\ufeffid;total\r\na;1.5\r\n");
    const schema = z.object({ total: z.number() });
    expect(parseCsvToObjects(text, { types: { total: "number" }, schema })).toEqual([{ total: 1.5 }]);
  });

  test("faults and bad arguments throw", () => {
    expect(() => parseCsv('a\n"b')).toThrow(ParseError);
    expect(() => parseCsv(undefined)).toThrow(/takes a string/);
    expect(() => parseCsvToObjects("a", { encoding: "auto" })).toThrow(TypeError);
    expect(() => formatCsv(enumerate([]))).toThrow(/toCsv/);
  });
});
