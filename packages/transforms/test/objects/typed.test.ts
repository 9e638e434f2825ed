import { enumerate } from "@procflow/iter";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { fromCsvToObjects, fromTsvToObjects } from "../../src/index.js";
import { live, outcome, readAtEveryCut } from "../drive-rows.js";

const read = (input, options) =>
  outcome([input], fromCsvToObjects({ sniff: false, onNotice() {}, ...options }));

// A few rows are made without generated code, and many with it.
describe.each([1, 400])("%i times", (times) => {
  // biome-ignore format: one case a line
  test.each([
    ["select", "a,b,c", "1,é,3\n4", { select: ["c", "b"] }, [{ c: "3", b: "é" }, { c: "", b: "" }]],
    ["numbers", "a,b", "1.50, -2e3 \n,007\n ", { types: { a: "number", b: "number" }, skipBlankLines: true }, [{ a: 1.5, b: -2000 }, { a: null, b: 7 }]],
    ["short rows", "a,b", "x\ny,2", { types: { b: "number" } }, [{ a: "x", b: null }, { a: "y", b: 2 }]],
    ["bigints", "a,b", "9007199254740993,x\n,y", { types: { a: "bigint" } }, [{ a: 9007199254740993n, b: "x" }, { a: null, b: "y" }]],
    ["booleans", "a,b", "TRUE,false", { types: { a: "boolean", b: "boolean" } }, [{ a: true, b: false }]],
    ["dates", "a", "2024-02-29 12:00", { types: { a: "date" } }, [{ a: new Date("2024-02-29T12:00Z") }]],
    ["a function", "a,b", "é|f,1\n,2", { types: { a: (text) => text.split("|") } }, [{ a: ["é", "f"], b: "1" }, { a: null, b: "2" }]],
    ["nulls", "a,b", "–,–\n-999,\n999,x", { types: { a: "number", b: "string" }, nulls: ["–", "-999"] }, [{ a: null, b: "–" }, { a: null, b: "" }, { a: 999, b: "x" }]],
    ["digits as null", "a", "0\n10", { types: { a: "number" }, nulls: ["0"] }, [{ a: null }, { a: 10 }]],
    ["decimal", "a;b", "1.234,5;1 000", { separator: ";", types: { a: "number", b: "bigint" }, decimal: "," }, [{ a: 1234.5, b: 1000n }]],
    ["a type of a column left out", "a,b", "1,x", { select: ["a"], types: { b: "number" } }, [{ a: "1" }]],
    ["auto", "n,zip,tel,id,ok,mix,none", "1,10001,1,1,true,1,\n,00501,+4420,9007199254740993,,true,", { types: "auto" }, [
      { n: 1, zip: "10001", tel: "1", id: "1", ok: true, mix: "1", none: "" },
      { n: null, zip: "00501", tel: "+4420", id: "9007199254740993", ok: null, mix: "true", none: "" },
    ]],
  ])("%s", async (_, header, rows, options, objects) => {
    const result = await read(`${header}\n${`${rows}\n`.repeat(times)}`, options);
    expect(result).toEqual({ items: Array(times).fill(objects).flat() });
    expect(Object.keys(result.items.at(-1))).toEqual(Object.keys(objects[0]));
  });

  test.each([
    ["number", "0x10"],
    ["number", '"1,5"'],
    ["number", "9007199254740993"],
    ["bigint", "1.5"],
    ["boolean", "yes"],
    ["date", "2023-02-31"],
    [JSON.parse, "{"],
  ])("%s refuses %s, with its place", async (type, text) => {
    const input = `note,v\n${'"a\nb",\n\n'.repeat(times)}bad,${text}\nlast,\n`;
    const { items, error } = await read(input, { types: { v: type } });
    expect(items).toHaveLength(times);
    expect(error).toMatchObject({ code: "invalid-value", row: times + 2, line: times * 3 + 2, field: 2 });
    expect(error.message).toContain('column "v"');
    const errors = [];
    const skipping = await read(input, {
      types: { v: type },
      onError: (heard) => errors.push(heard.message),
    });
    expect(skipping.items.slice(times)).toEqual([{ note: "last", v: null }]);
    expect(errors).toEqual([error.message]);
  });
});

test("a column of numbers is what Number gives", async () => {
  const short = fc.stringMatching(/^-?[0-9]{1,9}(\.[0-9]{0,8})?$/);
  const text = fc.oneof(
    short,
    fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x.toExponential()),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(text, { maxLength: 300, size: "max" }), async (texts) => {
      const { items } = await read(`n\n${texts.join("\n")}`, { types: { n: "number" } });
      expect(items.map(({ n }) => n)).toEqual(texts.map(Number));
    }),
    { seed: 11, numRuns: 40 },
  );
});

test("nothing depends on where chunks are cut", async () => {
  const typed = await readAtEveryCut("a\tb\n1\té\nx\tz\n", fromTsvToObjects({ types: { a: "number" } }));
  expect(typed).toMatchObject({ items: [{ a: 1, b: "é" }], error: { line: 3 } });
  const auto = await readAtEveryCut('a,b\n1,2\n3,x\n4,"', fromCsvToObjects({ types: "auto" }));
  expect(auto).toMatchObject({
    items: [
      { a: 1, b: "2" },
      { a: 3, b: "x" },
    ],
    error: { code: "unclosed-quote" },
  });
});

test("a function is called once for each value, also around a bad row", async () => {
  const seen = [];
  await read("a,b\nx,1\ny,?\nz,3", { types: { a: (text) => seen.push(text), b: "number" }, onError() {} });
  expect(seen).toEqual(["x", "y", "z"]);
});

test("a live source's first typed object does not wait", async () => {
  const objects = enumerate(live("name,age\nAl,3\n")).transform(
    fromCsvToObjects({ types: { age: "number" } }),
  );
  expect(await objects.first).toEqual({ name: "Al", age: 3 });
});

describe("auto", () => {
  const lines = (count) => ["zip,n\n", ...Array(count).fill("10001,1\n"), "00501,2\n"];

  test.each([(all) => all, (all) => [all.join("")]])("decides from exactly 1,000 rows (%#)", async (cut) => {
    const within = await outcome(cut(lines(999)), fromCsvToObjects({ types: "auto" }));
    expect(within.items.at(-1)).toEqual({ zip: "00501", n: 2 });
    const { items, error } = await outcome(cut(lines(1000)), fromCsvToObjects({ types: "auto" }));
    expect(items).toHaveLength(1000);
    expect(error).toMatchObject({ code: "invalid-value", row: 1002 });
    expect(error.message).toContain('types: { zip: "string" }');
  });
});

describe("a schema", () => {
  const rule = z.number().max(2000);

  test.each([
    ["plain", { n: "number" }, z.object({ n: rule })],
    ["async", { n: "number" }, z.object({ n: rule.refine(async () => true) })],
    ["auto", "auto", z.object({ n: rule })],
  ])("gets typed values, and its errors have their place: %s", async (_, types, schema) => {
    const rows = Array.from({ length: 9000 }, (_, row) => `${row % 2999 === 7 ? 5000 : 1},"two\nlines"\n\n`);
    const errors = [];
    const { items } = await read(`n,note\n${rows.join("")}`, {
      types,
      schema,
      onError: (e) => errors.push(e),
    });
    expect(items).toEqual(Array(8997).fill({ n: 1 }));
    expect(errors).toMatchObject(
      [7, 3006, 6005].map((at) => ({ code: "schema", row: at + 2, line: at * 3 + 2 })),
    );
  });
});

test.each([{ select: ["id", "totl"] }, { types: { TOTAL: "number" } }])(
  "a missing name: %j",
  async (options) => {
    const { error } = await read("id,total\n", { ...options, onError() {} });
    expect(error.message).toContain('Did you mean "total"? The columns are "id", "total".');
  },
);

test.each([
  { select: [] },
  { select: ["a", "a"] },
  { select: "a" },
  { types: { a: "int" } },
  { types: ["number"] },
  { nulls: "NA" },
  { decimal: ";" },
])("%j is refused at the call", (options) => {
  expect(() => fromCsvToObjects(options)).toThrow(new RegExp(`${Object.keys(options)[0]} must be`));
});

test.each([{ c: "number" }, "auto"])("select holds through many batches, with types %j", async (types) => {
  const chunks = ["a,b,c\n", ...Array(4).fill(`${'é,"x\ny",1\nshort\n'.repeat(300)}`), "z,,bad\nlast,,2"];
  const errors = [];
  const reader = fromCsvToObjects({ select: ["c", "a"], types, onError: (error) => errors.push(error) });
  const pair = [
    { c: 1, a: "é" },
    { c: null, a: "short" },
  ];
  expect(await outcome(chunks, reader)).toEqual({
    items: [...Array(1200).fill(pair).flat(), { c: 2, a: "last" }],
  });
  expect(errors).toMatchObject([{ row: 2402, line: 3602, field: 3 }]);
});
