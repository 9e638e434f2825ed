import fc from "fast-check";
import { expect, test } from "vitest";
import { convert, parseCsvToObjects } from "../../src/index.js";
import { chunked, outcome, textOf } from "./chunking.js";

const toJson = (csv, options, size = 7) => convert("csv", "json", options)(chunked(csv, size));

// biome-ignore format: one case a line
test.each([
  ["a,b,c,d\n1.50,TRUE,007,\n,false,8,", { types: "auto" }, '{"a":1.50,"b":true,"c":"007","d":""}\n{"a":null,"b":false,"c":"8","d":""}\n'],
  ["a,b\n 007 ,1\n+.5\n9007199254740993,x", { types: { a: "number" } }, '{"a":7,"b":"1"}\n{"a":0.5,"b":""}\n{"a":9007199254740993,"b":"x"}\n'],
  ['a,b\n"1.234,50",NA\n1.234,-1', { types: "auto", decimal: ",", nulls: ["NA", "-1"] }, '{"a":1234.50,"b":"NA"}\n{"a":1234,"b":"-1"}\n'],
  ["a\n-1\n2", { types: "auto", nulls: ["-1"], array: true }, '[\n{"a":null},\n{"a":2}\n]\n'],
  ["", { types: "auto", array: true }, "[]\n"],
])("%j with %j", async (csv, options, json) => {
  expect(await textOf(toJson(csv, options))).toBe(json);
});

test("auto gives the values that the object readers give", async () => {
  const cell = fc.oneof(
    fc.constantFrom("", "1", "-0.5", "true", "1".repeat(15), "9".repeat(16), "0.1234567890123456789"),
    fc.string({ unit: fc.constantFrom(..."0019.-+e "), maxLength: 5 }),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(cell, cell), { maxLength: 2 }), async (rows) => {
      const csv = `a,b\n${rows.join("\n")}`;
      const json = await textOf(toJson(csv, { types: "auto", array: true, onNotice() {} }));
      expect(JSON.parse(json)).toEqual(
        parseCsvToObjects(csv, { types: "auto", sniff: false, onNotice() {} }),
      );
    }),
    { seed: 15, numRuns: 400 },
  );
});

test.each([7, 1e6])(
  "a late misfit fails in its place, after the rows before it (chunks of %i)",
  async (size) => {
    const { items, error } = await outcome(
      toJson(`a,b\n${"x,1\n".repeat(1000)}\nx,01\n`, { types: "auto" }, size),
    );
    expect(Buffer.concat(items).toString()).toBe('{"a":"x","b":1}\n'.repeat(1000));
    expect(error).toMatchObject({
      name: "ParseError",
      code: "invalid-value",
      row: 1002,
      line: 1003,
      field: 2,
    });
    expect(error.message).toContain("types");
  },
);

test("onError skips misfits, and the array stays whole", async () => {
  const lines = [];
  const options = { types: { a: "bigint" }, array: true, onError: (error) => lines.push(error.line) };
  expect(await textOf(toJson("a\nx\n1\n1.5\n2\ny", options, 99))).toBe('[\n{"a":1},\n{"a":2}\n]\n');
  expect(await textOf(toJson("a\nx", options))).toBe("[]\n");
  expect(lines).toEqual([2, 4, 6, 2]);
});

test("the rows that auto holds come before a fault", async () => {
  const { items, error } = await outcome(toJson('a\n1\n"2', { types: "auto" }));
  expect([Buffer.concat(items).toString(), error.code]).toEqual(['{"a":1}\n', "unclosed-quote"]);
});

test("bad options are refused", async () => {
  expect(() => convert("csv", "json", { types: { a: Number } })).toThrow(/types must be/);
  expect(() => convert("csv", "json", { decimal: "," })).toThrow(/need types/);
  expect(() => convert("csv", "tsv", { types: "auto" })).toThrow(/unknown option/);
  await expect(textOf(toJson("total\n1", { types: { totl: "number" } }))).rejects.toThrow(
    'Did you mean "total"?',
  );
});
