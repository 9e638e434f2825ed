import { describe, expect, test } from "vitest";
import { ObjectBuilder } from "../../src/values.js";
import { batchOf } from "../tagged.js";

const values = ["a", "é", "", 7, -1.5e-300, 0.1 + 0.2, Number.NaN, -Infinity, 2n ** 70n, true, false, null];
values.push(new Date(5), new Date(-8e15), { a: ["ü"] }, undefined);

const build = (rows, columns, options = {}) =>
  Array.from(new ObjectBuilder(columns, options).build(batchOf(rows)), ({ objects }) => objects).flat();

// From 100 rows on the objects come from generated code, and from 500 on it looks for repeats.
describe.each([32, 1600])("with %i rows", (length) => {
  const rows = Array.from({ length }, (_, row) => [values[row % values.length], row % 8 ? "same" : row]);

  test.each(["a", "__proto__"])("the value of %s follows the tag", (key) => {
    const columns = [key, "b"].map((name, index) => ({ key: name, index, type: "tagged" }));
    expect(build(rows, columns).map(Object.entries)).toEqual(
      rows.map(([a, b]) =>
        a === undefined
          ? [["b", b]]
          : [
              [key, a],
              ["b", b],
            ],
      ),
    );
  });

  test.each([true, false])("a string has no tag, with tags: %s", (tags) => {
    const texts = batchOf(rows).toRows();
    const columns = ["a", "b"].map((key, index) => ({ key, index, type: "string" }));
    expect(build(rows, columns, { tags })).toEqual(texts.map(([a, b]) => ({ a, b })));
  });
});

test("short rows under a wide header come in small groups", () => {
  const columns = Array.from({ length: 10_000 }, (_, index) => ({ key: `c${index}`, index, type: "string" }));
  const [first] = new ObjectBuilder(columns, {}).build(batchOf(Array(5000).fill(["1"])));
  expect(first.objects).toHaveLength(7);
});
