import { expect, test } from "vitest";
import { readTable } from "../../src/index.js";

async function read(values, options) {
  const items = [];
  const text = values.map((value) => (typeof value === "string" ? value : JSON.stringify(value))).join("\n");
  try {
    await readTable(new Blob([text]), { format: "json", ...options }).forEach((item) => items.push(item));
    return { items };
  } catch (error) {
    return { items, error };
  }
}

// biome-ignore format: one case a line
test.each([
  ["select keeps JSON values", [{ a: 1, b: [2], c: 3 }, { b: true }], { select: ["b", "a"] }, [{ b: [2], a: 1 }, { b: true, a: null }]],
  ["numbers", [{ n: "1,5", k: 1 }, { n: 2.5 }, { n: "NA" }, {}], { types: { n: "number" }, decimal: ",", nulls: ["NA"] }, [{ n: 1.5, k: 1 }, { n: 2.5 }, { n: null }, { n: null }]],
  ["strings", [{ s: 1 }, { s: null }, { s: { a: 1 } }], { types: { s: "string" } }, [{ s: "1" }, { s: "" }, { s: '{"a":1}' }]],
  ["other types", [{ d: "2024-01-01", i: 7, b: "TRUE", f: 12 }], { types: { d: "date", i: "bigint", b: "boolean", f: (text) => text.length } }, [{ d: new Date("2024-01-01"), i: 7n, b: true, f: 2 }]],
  ["auto", [{ n: "1", zip: "10001", o: {} }, { n: 2, zip: "00501", o: "1" }], { types: "auto" }, [{ n: 1, zip: "10001", o: {} }, { n: 2, zip: "00501", o: "1" }]],
  ["an inherited name", [{}, { constructor: 1 }], { select: ["constructor"] }, [{ constructor: null }, { constructor: 1 }]],
])("%s", async (_, values, options, items) => {
  expect(await read(values, options)).toEqual({ items });
});

test("a bad value has its place, and onError skips it", async () => {
  const values = [{ n: 1 }, "", { n: true }, [1], { n: 3 }];
  const types = { n: "number" };
  expect(await read(values, { types })).toMatchObject({
    items: [{ n: 1 }],
    error: { code: "invalid-value", row: 2, line: 3 },
  });
  const codes = [];
  expect(await read(values, { types, onError: ({ code }) => codes.push(code) })).toEqual({
    items: [{ n: 1 }, { n: 3 }],
  });
  expect(codes).toEqual(["invalid-value", "not-a-row"]);
});

test.each([3, 3000])("a mistyped key fails before the first of %i objects", async (count) => {
  const { items, error } = await read(Array(count).fill({ id: 1, total: 2 }), { select: ["totl"] });
  expect(items).toEqual([]);
  expect(error.message).toContain('Did you mean "total"? The columns are "id", "total".');
});

test("a rare key may come late, but has to come", async () => {
  const values = Array(1500).fill({ id: 1 });
  const late = await read([...values, { refund: 2 }], { select: ["refund"] });
  expect([late.error, late.items.at(-1)]).toEqual([undefined, { refund: 2 }]);
  expect((await read(values, { select: ["refund"] })).error.code).toBe("unknown-key");
});

test("a large integer keeps its digits, or is refused", async () => {
  const values = ['{"id":9007199254740993}', '{"id":9007199254740993.0}'];
  expect(await read(values, { types: { id: "bigint" } })).toMatchObject({
    items: [{ id: 9007199254740993n }],
    error: { code: "invalid-value", row: 2 },
  });
  expect((await read(values, { types: { id: "string" } })).items[0]).toEqual({ id: "9007199254740993" });
  expect((await read(values, { types: { id: "number" } })).error.message).toContain('id: "bigint"');
});
