import { JsonParser } from "@procflow/csv-wasm/json";
import { decodeWith } from "@procflow/iter/engine";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { convert, jsonKeys } from "../../src/index.js";
import { asDecoder } from "../../src/json/decoder.js";
import { chunked, firstOfLive, outcome, readAnyCut, textOf } from "./chunking.js";

const asRows = (options?) => decodeWith(() => asDecoder(new JsonParser(options), (batch) => batch.toRows()));

describe("JSON as rows", () => {
  const read = (text, options?) => readAnyCut(text, asRows(options));
  const joined = async (text, options?) => {
    const { items, error } = await read(text, options);
    if (error) throw error;
    return items.map((row) => row.join("|"));
  };

  test.each([
    ['{"town":"Bath","2031":1,"2030":2}', ["town|2031|2030", "Bath|1|2"]],
    ['{"id":9007199254740993,"ok":false,"at":{"x":1.50}}', ["id|ok|at", '9007199254740993|false|{"x":1.50}']],
    ['{ "a" : null , "b" : [ 1e400 , " ] " ] }', ["a|b", '|[1e400," ] "]']],
    ['{"a":1,"b":2}\n{"b":3}\n{"b":4,"\\u0061":"x\\n\\"y\\\\"}\n{}', ["a|b", "1|2", "|3", 'x\n"y\\|4', "|"]],
    ['{"__proto__":1,"constructor":2}\n{}', ["__proto__|constructor", "1|2", "|"]],
    ['{"a":1,"a":2}', ["a", "2"]],
    ['[{"a":1},{"a":2}]\n', ["a", "1", "2"]],
    ['\ufeff\n[\n  {\n    "a": 1\n  }\n]', ["a", "1"]],
    ['[["a","b"],[1,null]]', ["a|b", "1|"]],
    ['[["a"]\n,["b"]\n]', ["a", "b"]],
    ['["a","b"]\n[1,2]\n', ["a|b", "1|2"]],
    ['["a","b"]', ["a|b"]],
    ['[{"x":1},2]\r\n[[3],4]\r\n', ['{"x":1}|2', "[3]|4"]],
    ["[]\n", []],
    ["", []],
  ])("%j", async (text, rows) => {
    expect(await joined(text)).toEqual(rows);
  });

  test("array settles a doubt either way", async () => {
    expect(await joined("[[1],[2]]", { array: false })).toEqual(["[1]|[2]"]);
    expect((await read("[1,2]", { array: true })).error.code).toBe("not-a-row");
  });

  test("columns give the header, also without rows", async () => {
    expect(await joined('{"a":1}\n{"b":2}', { columns: ["b", "a"] })).toEqual(["b|a", "|1", "2|"]);
    expect(await joined("[1,2]", { columns: ["a", "b"] })).toEqual(["a|b", "1|2"]);
    expect(await joined("", { columns: ["a"] })).toEqual(["a"]);
  });

  test("a late key is never dropped", async () => {
    const { items, error } = await read('{"a":1}\n\n{"a":2,"late":3}');
    expect(items).toEqual([["a"], ["1"]]);
    expect(error).toMatchObject({
      code: "unknown-key",
      row: 2,
      line: 3,
      message: expect.stringContaining('"late"'),
    });
  });

  test.each(['{"a":1}\n2', '{"a":1}\n[2]', '[1]\n{"a":2}'])("%j cannot be rows", async (text) => {
    expect((await read(text)).error).toMatchObject({ code: "not-a-row", line: 2 });
  });

  test("a long array on one line is read item by item", async () => {
    const text = `[${'{"a":1},'.repeat(20_000)}{"a":2}]`;
    const { items, error } = await outcome(asRows({ maxRowBytes: 100 })(chunked(text, 1000)));
    expect([items.length, error]).toEqual([20_002, undefined]);
  });

  test.each(['{"a":1}\n', '["a"]\n', '[\n{"a":1}'])(
    "a live source is not held back after %j",
    async (text) => {
      expect(await firstOfLive(text, asRows())).toEqual(["a"]);
    },
  );

  test("fields are those that JSON.parse finds", async () => {
    const field = (value) =>
      value === null ? "" : typeof value === "string" ? value : JSON.stringify(value);
    await fc.assert(
      fc.asyncProperty(fc.dictionary(fc.string(), fc.jsonValue(), { minKeys: 1 }), async (object) => {
        const { items } = await outcome(asRows()(chunked(JSON.stringify([object], null, 1), 11)));
        expect(items).toEqual([Object.keys(object), Object.values(object).map(field)]);
      }),
      { seed: 6 },
    );
  });
});

test("jsonKeys lists keys in the order first seen", async () => {
  const text = '[{"town":1,"2031":{"x":1}},[1],{"__proto__":1,"town":2,"7":3}]';
  expect(await readAnyCut(text, jsonKeys())).toEqual({ items: ["town", "2031", "__proto__", "7"] });
});

describe("JSON to JSON", () => {
  const compact = (text, options?) => textOf(convert("json", "json", options)(chunked(text, 3)));

  test("keeps digits and key order", async () => {
    const text = '[\n {"b": 9007199254740993, "1": "a b"},\n 1.0\n]';
    expect(await compact(text)).toBe('{"b":9007199254740993,"1":"a b"}\n1.0\n');
    expect(await compact("[1, 2]\r\n[3]\r\n", { array: true })).toBe("[\n[1,2],\n[3]\n]\n");
    expect(await compact("[1, 2]\n")).toBe("1\n2\n");
  });

  test("refuses invalid JSON", async () => {
    await expect(compact("1\n01\n")).rejects.toMatchObject({ code: "invalid-json", line: 2 });
  });
});
