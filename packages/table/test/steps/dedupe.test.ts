import { expect, test } from "vitest";
import { tableOf } from "../../src/index.js";
import { csvTable, valuesOf } from "../support/tables.js";

test("dedupe and head pass rows on before the input ends", async () => {
  function* endless() {
    for (let id = 0; ; id++) yield { id, k: id % 3 };
  }
  expect(await valuesOf(tableOf(endless()).dedupe({ by: "k" }).take(3))).toEqual([
    [0, 0],
    [1, 1],
    [2, 2],
  ]);
  expect((await tableOf(endless()).head(2, { by: "k" }).take(6).collect()).at(-1)).toEqual({ id: 5, k: 2 });
});

test.each(["first", "last"])(
  "a later select does not change which rows are repeats, keeping the %s",
  async (keep) => {
    expect(await valuesOf(csvTable("a,b\n1,x\n1,y\n1,x\n").dedupe({ keep }).select("a"))).toEqual([
      ["1"],
      ["1"],
    ]);
  },
);

test("keys that differ only in normal form are equal, and the kept row is as it was", async () => {
  const rows = [
    { k: "Zu\u0308rich", u: [1] },
    { k: "Zürich", u: null },
  ];
  expect(await tableOf(rows).dedupe({ by: "k" }).collect()).toEqual([rows[0]]);
  expect(await tableOf(rows).dedupe({ by: "k", keep: "last" }).collect()).toEqual([rows[1]]);
});
