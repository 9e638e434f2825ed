import { expect, test } from "vitest";
import { enumerate } from "../../src/index.js";

test("toSorted orders as an array does, and refuses a comparison that gives no number", async () => {
  expect(await enumerate([10, 9, 1]).toSorted().collect()).toEqual([1, 10, 9]);
  expect(
    await enumerate(["bb", "c", "aa"])
      .toSorted((a, b) => a.length - b.length)
      .join(),
  ).toBe("c,bb,aa");
  for (const compare of [(a, b) => a > b, async (a, b) => a - b])
    await expect(enumerate([2, 1]).toSorted(compare).collect()).rejects.toThrow("a - b");
});
