import fc from "fast-check";
import { expect, test } from "vitest";
import { toJsonWithBigInts } from "../../src/json/to-json.js";
import { outcome, textOf } from "../drive-rows.js";

class Point {
  x = 1;
}

// biome-ignore format: a list
const oddities = [
  undefined, null, true, -0, Number.NaN, () => {}, Symbol("s"), new Date(0), new Date(Number.NaN), new Map(), new Point(),
  Object("a"), [undefined, { a: "\ud800" }], "\udc00", "a\ud83d", "\ude42\ud83d\ude42\"", { toJSON: (key) => key },
  { toJSON: () => undefined }, Object.assign(() => {}, { toJSON: () => 1 }),
];
const value = fc.oneof(
  fc.constantFrom(...oddities),
  fc.string({ unit: "binary" }),
  fc.double(),
  fc.integer(),
);
const key = fc.constantFrom("a", "b", "7", "", '"\n', "\ud800", "__proto__", "toJSON");
const item = fc.oneof(
  { weight: 5, arbitrary: fc.array(fc.tuple(key, value), { maxLength: 4 }).map(Object.fromEntries) },
  fc.constantFrom([1], "text", null, new Point(), Object.create({ a: 1 }), { a: 1, toJSON: () => 2 }),
);
const runs = fc.array(fc.tuple(item, fc.constantFrom(1, 66, 70)), { maxLength: 5 });

test("runs of items of any shape give the bytes of JSON.stringify", async () => {
  const property = fc.asyncProperty(runs, fc.boolean(), async (list, array) => {
    const items = list.flatMap(([each, count]) => Array(count).fill(each));
    const lines = items.map((each) => JSON.stringify(each));
    fc.pre(lines.length > 0 && !lines.includes(undefined));
    const expected = array ? `[\n${lines.join(",\n")}\n]\n` : `${lines.join("\n")}\n`;
    expect(await textOf(items, toJsonWithBigInts(array))).toBe(expected);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test("an object is written as it was when it came, and a getter runs once", async () => {
  let calls = 0;
  const object = {
    get n() {
      return calls++;
    },
  };
  const lines = Array.from({ length: 20_000 }, (_, n) => `{"n":${n}}\n`);
  expect(await textOf(Array(20_000).fill(object), toJsonWithBigInts(false))).toBe(lines.join(""));
});

test("bigints keep their digits, and dateOnly drops the time, before and in a run", async () => {
  const items = Array(70).fill({ a: 2n ** 64n, b: [1n], c: new Date(5) });
  expect(await textOf(items, toJsonWithBigInts(false, true))).toBe(
    '{"a":18446744073709551616,"b":[1],"c":"1970-01-01"}\n'.repeat(70),
  );
});

test("a cycle in a run is refused with its row, after the rows before it", async () => {
  const cycle = { a: {} };
  cycle.a = cycle;
  const { items, error } = await outcome([...Array(100).fill({ a: 1 }), cycle], toJsonWithBigInts(false));
  expect(Buffer.concat(items).toString()).toBe('{"a":1}\n'.repeat(100));
  expect(error).toMatchObject({ name: "WriteError", code: "invalid-item", row: 101 });
});
