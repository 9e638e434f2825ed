import { expect, test } from "vitest";
import { enumerate } from "../../src/index.js";
import * as op from "../../src/operators.js";
import { fail, kinds } from "../support/sources.js";

test.each([
  [(e) => e.first, 3, undefined, 1],
  [(e) => e.last, 5, undefined, 3],
  [(e) => e.nth(1), 4, undefined, 2],
  [(e) => e.count(), 3, 0, 3],
  [(e) => e.count(async (n) => n % 2), 2, 0, 3],
  [(e) => e.find(async (n) => n > 3), 4, undefined, 2],
  [(e) => e.some((_, index) => index === 1), true, false, 2],
  [(e) => e.every(async (n) => n < 4), false, true, 2],
  [(e) => e.reduce(async (sum, n) => sum + n, ""), "345", "", 3],
  [(e) => e.take(2).collect(), [3, 4], [], 2],
  [(e) => e.scan((a, b) => a + b).collect(), [3, 7, 12], [], 3],
])("%s", async (terminal, result, whenEmpty, reads) => {
  const probe = kinds.generator([3, 4, 5]);
  expect(await terminal(enumerate(probe.source))).toEqual(result);
  expect(probe).toMatchObject({ reads, closes: 1 });
  expect(await terminal(enumerate())).toEqual(whenEmpty);
});

test("reduce without an initial value starts from the first item", async () => {
  expect(await enumerate([1, 2, 3]).reduce((a, b) => a * 10 + b)).toBe(123);
  await expect(enumerate(null).reduce(fail)).rejects.toThrow("no items");
});

test.each([
  ["toArray", [], [3, 1, 4, 1]],
  ["join", [], "3,1,4,1"],
  ["join", [""], "3141"],
  [
    "groupBy",
    [(n) => n % 2],
    new Map([
      [1, [3, 1, 1]],
      [0, [4]],
    ]),
  ],
  [
    "groupBy",
    [async (_, index) => index < 3],
    new Map([
      [true, [3, 1, 4]],
      [false, [1]],
    ]),
  ],
  [
    "countBy",
    [async (n) => n],
    new Map([
      [3, 1],
      [1, 2],
      [4, 1],
    ]),
  ],
])("%s works as a method and in pipe, and reports an error", async (name, args, expected) => {
  const items = [3, 1, 4, 1];
  const results = [
    await enumerate(items)[name](...args),
    await op.pipe(items, Reflect.get(op, name)(...args)),
  ];
  expect(results.map((result) => [...result])).toEqual([[...expected], [...expected]]);
  await expect(enumerate(kinds.batch(items, "failed").source)[name](...args)).rejects.toBe("failed");
});
