import { enumerate } from "@procflow/iter";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fromJsonToRows } from "../../src/json/from-json.js";
import { toJson } from "../../src/json/to-json.js";
import { LazyRow } from "../../src/rows/lazy-row.js";
import { outcome, textOf } from "./chunking.js";

const write = (items, options?) => toJson(options)(enumerate(items));

test("each item is a line", async () => {
  const items = [{ a: "x\ny" }, [1, 2], null, LazyRow.fromStringArray(["é", ""])];
  expect(await textOf(write(items))).toBe('{"a":"x\\ny"}\n[1,2]\nnull\n["é",""]\n');
  expect(await textOf(write([]))).toBe("");
});

test("array writes one array", async () => {
  expect(await textOf(write([1, { a: 2 }], { array: true }))).toBe('[\n1,\n{"a":2}\n]\n');
  expect(await textOf(write([], { array: true }))).toBe("[]\n");
});

test.each([undefined, 1n, () => {}])("%s is refused, and the array stays open", async (bad) => {
  const { items, error } = await outcome(write([1, bad], { array: true }));
  expect(Buffer.concat(items).toString()).toBe("[\n1");
  expect(error).toMatchObject({ name: "WriteError", code: "invalid-item", row: 2 });
});

test("what is written reads back", async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.jsonValue({ stringUnit: "binary" })),
      fc.boolean(),
      async (values, array) => {
        const { items } = await outcome(fromJsonToRows({ array })(write(values, { array })));
        expect(JSON.stringify(items)).toBe(JSON.stringify(values));
      },
    ),
    { seed: 5 },
  );
});
