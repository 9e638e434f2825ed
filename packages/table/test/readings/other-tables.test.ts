import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { readTable, writeTable } from "../../src/index.js";
import { csvTable, valuesOf } from "../support/tables.js";

const EU = "k;amt;d\na;1.000;01/03/2031\nb;2.500;02/01/2031\n";
const options = { separator: ";", decimal: ",", dates: "dmy", nulls: ["", "0"] };
const eu = () => csvTable(`${EU}c;0;0\n`, options);
const left = () => csvTable("k,n\na,1.500\nb,2.25\nc,0\n");
const on = { on: "k" };

test.each([
  ["the right table", () => left().joinWith(eu(), on)],
  ["the left table", () => eu().joinWith(left(), on)],
  ["a join within a join", () => csvTable("k\na\nb\nc\n").joinWith(left().joinWith(eu(), on), on)],
  ["the newer table", () => left().diff(eu(), on)],
])("the columns of %s keep their notation", async (_, table) => {
  const totals = table().aggregate({ s: "sum(amt)", d: "max(d)", c: "count(amt)" });
  expect(await totals.first).toEqual({ s: 3500, d: "01/03/2031", c: 2 });
  expect(await valuesOf(table().where("amt", ">", "2.000").select("k"))).toEqual([["b"]]);
  expect(await valuesOf(table().where("d", ">", "01/02/2031").select("k"))).toEqual([["a"]]);
  expect(await valuesOf(table().sortBy("d").select("k"))).toEqual([["b"], ["a"], ["c"]]);
  expect(await table().stats({ select: "amt" }).first).toMatchObject({ sum: 3500, empty: 1 });
  const tops = table().aggregate({ top: "max(amt)" }, { by: "k" });
  expect(await tops.aggregate({ s: "sum(top)" }).first).toEqual({ s: 3500 });
  const wide = table().aggregate({ top: "first(amt)" }, { pivot: "k" });
  expect(await wide.aggregate({ s: "sum(b)" }).first).toEqual({ s: 2500 });
});

test("the right table does not take the left table's notation", async () => {
  const totals = eu().joinWith(left(), on).aggregate({ s: "sum(n)", c: "count(n)" });
  expect(await totals.first).toEqual({ s: 3.75, c: 3 });
});

test.each([EU, "k;amt;d;x\na;1.000;01/03/2031;0,5\nb;2.500;02/01/2031;1,5\n"])(
  "the separator and the other columns of the right table are its evidence: %j",
  async (text) => {
    const results = { s: "sum(amt)", d: "max(d)" };
    const [alone, first] = [csvTable(text, { separator: ";" }), left()];
    const joined = first.joinWith(csvTable(text, { separator: ";" }), on);
    expect(await joined.aggregate(results).first).toEqual(await alone.aggregate(results).first);
    expect(first.notices).toEqual(alone.notices);
  },
);

test("a writer that guesses types reads each column in its own notation", async () => {
  const folder = mkdtempSync(join(tmpdir(), "joined-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const name of ["out.parquet", "out.xlsx"]) {
    await writeTable(left().joinWith(eu(), on).select("n", "amt"), join(folder, name));
    expect((await valuesOf(readTable(join(folder, name)))).flat()).toEqual([1.5, 1000, 2.25, 2500, 0, null]);
  }
});

test("a diff warns about a column in two notations, and types mend it", async () => {
  const sum = (old, newer) => old.diff(newer, on).aggregate({ s: "sum(amt)" }).first;
  const [before, after] = ["k,amt\nz,1.500\n", "k;amt\na;1.000\n"];
  const old = csvTable(before);
  await sum(old, csvTable(after, options));
  expect(old.notices).toEqual([expect.stringMatching(/"amt" has values of two tables.*types/)]);
  const types = { amt: "number" };
  expect(await sum(csvTable(before, { types }), csvTable(after, { ...options, types }))).toEqual({
    s: 1001.5,
  });
});
