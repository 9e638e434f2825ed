import { expect, test } from "vitest";
import { tableOf } from "../../src/index.js";
import { csvTable, valuesOf } from "../support/tables.js";

const ids = (length) => Array.from({ length }, (_, id) => id);
const tableOfIds = (length) => tableOf(ids(length).map((id) => ({ id })));

test("a sample is in order, and depends on the seed and not on the chunks", async () => {
  const drawn = (await valuesOf(tableOfIds(5000).sample(300, { seed: 1 }))).flat();
  expect(drawn).toEqual([...new Set(drawn)].sort((a, b) => a - b));
  expect(drawn).toHaveLength(300);
  const fromText = csvTable(`id\n${ids(5000).join("\n")}\n`).sample(300, { seed: 1 });
  expect((await valuesOf(fromText)).flat().map(Number)).toEqual(drawn);
  for (const options of [{ seed: 2 }, {}])
    expect((await valuesOf(tableOfIds(5000).sample(300, options))).flat()).not.toEqual(drawn);
});

test("each pair of rows is as likely as any other", async () => {
  const counts = new Map();
  for (const seed of ids(1000)) {
    const pair = (await valuesOf(tableOfIds(5).sample(2, { seed }))).join();
    counts.set(pair, (counts.get(pair) ?? 0) + 1);
  }
  expect(counts.size).toBe(10);
  // The chi-squared value that nine degrees of freedom pass once in a thousand times.
  expect([...counts.values()].reduce((sum, count) => sum + (count - 100) ** 2 / 100, 0)).toBeLessThan(27.9);
});

test("a short table is kept whole, and a bad count is refused", async () => {
  expect((await valuesOf(tableOfIds(3).sample(10))).flat()).toEqual([0, 1, 2]);
  expect(await tableOfIds(3).sample(0).collect()).toEqual([]);
  expect(() => tableOfIds(3).sample(0.1)).toThrow(/whole number/);
});
