import { expect, test } from "vitest";
import { tableOf } from "../../src/index.js";
import { csvTable, valuesOf } from "../support/tables.js";

const keys = (...texts) => csvTable(`k,id\n${texts.map((text, id) => `"${text}",${id}\n`).join("")}`);

test("loose ignores case, outer spaces and leading zeros, and nothing else", async () => {
  const left = keys(" Bath\t", "007", "000", "STRASSE", "\u00a0É", "0.5", "a b", "70", "0x");
  const right = keys("bath", "7", "0", "straße", "e\u0301", ".5", "ab", "7 0", "x");
  expect(await valuesOf(left.joinWith(right, { on: "k", loose: true }).select("id", "id_2"))).toEqual(
    ["0", "1", "2", "3", "4"].map((id) => [id, id]),
  );
  expect(
    await valuesOf(keys("a").joinWith(keys("B", "A", "b "), { on: "k", kind: "full", loose: true })),
  ).toEqual([
    ["a", "0", "1"],
    ["B", "", "0"],
    ["b ", "", "2"],
  ]);
});

test.each([
  [["A", "007"], /case, outer spaces or leading zeros, which .*loose/],
  [[" a"], /leading spaces, which .*trimLeadingSpace/],
  [["z"], /Check that both keys/],
  [[], /has no rows/],
])("a join with %j matches nothing, and says so", async (texts, advice) => {
  const left = keys("a", "7");
  expect(await left.joinWith(keys(...texts), { on: "k" }).collect()).toEqual([]);
  expect(left.notices).toEqual([expect.stringMatching(advice)]);
});

test("a row without a partner gets nulls where the column is not text", async () => {
  const left = csvTable("k,n,s\na,1,x\n", { types: { n: "number" } });
  expect(await left.joinWith(tableOf([{ k: "b", ok: true }]), { on: "k", kind: "full" }).collect()).toEqual([
    { k: "a", n: 1, s: "x", ok: null },
    { k: "b", n: null, s: "", ok: true },
  ]);
});

test("a full join with an empty input gives the other side", async () => {
  expect(await valuesOf(csvTable("").joinWith(keys("a"), { on: "k", kind: "full" }))).toEqual([["a", "0"]]);
  expect(await valuesOf(keys("a").joinWith(csvTable(""), { on: "k", kind: "full" }))).toEqual([["a", "0"]]);
});

test("later steps may want any part of the right columns", async () => {
  const joined = keys("a", "b").joinWith(csvTable("x,k,y,z\n1,b,2,3\n"), { on: "k" });
  expect(await valuesOf(joined.select("z", "x"))).toEqual([["3", "1"]]);
  expect(await valuesOf(joined.select("id"))).toEqual([["1"]]);
  expect(await valuesOf(joined.aggregate({ n: "count()" }))).toEqual([[1]]);
});
