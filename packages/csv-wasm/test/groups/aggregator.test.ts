import { expect, test } from "vitest";
import { toStrings } from "../../src/cells.js";
import { Aggregator, cellsOfTexts } from "../../src/internal.js";

const measures = [
  { of: "rows" },
  ...["sum", "quantile", "distinct", "max"].map((of) => ({ of, column: 1, reading: { type: "number" } })),
];
const rowsOf = (texts) => ({ ...cellsOfTexts(texts), placeOf: (row) => ({ row, line: row }) });
const resultsOf = (aggregator) => Array.from(aggregator.rows(), ({ cells }) => toStrings(cells)).flat();

test("parts with many groups, and a group with many numbers, merge to the result of one pass", () => {
  const texts = Array.from({ length: 30_000 }, (_, id) => [
    id % 3 ? `key ${id % 7001}` : "big",
    `${id % 101}.5`,
  ]);
  const [whole, merged, worker] = [0, 1, 2].map(() => new Aggregator({ by: [0], measures }));
  whole.push(rowsOf(texts));
  for (const part of [texts.slice(0, 9000), texts.slice(9000)]) {
    worker.push(rowsOf(part));
    merged.merge(worker.take(), { rows: 0, lines: 0 });
  }
  const results = resultsOf(whole);
  expect(results).toHaveLength(7002);
  expect(results[0]).toEqual(["big", "10000", "504950", "50.5", "101", "100.5"]);
  expect(resultsOf(merged)).toEqual(results);
  for (const each of [whole, merged, worker]) each.close();
});
