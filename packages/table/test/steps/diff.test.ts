import { expect, test } from "vitest";
import { tableOf } from "../../src/index.js";
import { csvTable, valuesOf } from "../support/tables.js";

test("columns are matched by name, and one that a table lacks is reported", async () => {
  const old = csvTable("id,change,gone\n1,a,\n2,b,x\n");
  expect(await old.diff(csvTable("new,change,id\n,a,1\ny,b,2\n"), { on: "id" }).collect()).toEqual([
    { change: "changed", id: "2", change_2: "b", gone: "", new: "y" },
  ]);
  expect(old.notices).toEqual([
    expect.stringMatching(/old table has the column "gone".*newer table has the column "new"/),
  ]);
});

test("values keep their kind, and are compared by their text", async () => {
  const newer = tableOf([
    { id: 1, u: { a: 1 } },
    { id: 2, u: [true] },
  ]);
  expect(await csvTable('id,u\n1,"{""a"":1}"\n').diff(newer, { on: "id" }).collect()).toEqual([
    { change: "added", id: 2, u: [true] },
  ]);
});

test("a key that is not unique is reported", async () => {
  for (const [before, after] of [
    ["1,a\n", "1,a\n1,b\n"],
    ["1,a\n1,b\n", "1,a\n"],
    ["1,b\n1,a\n", "1,a\n"],
  ]) {
    const old = csvTable(`id,v\n${before}`);
    await old.diff(csvTable(`id,v\n${after}`), { on: "id" }).collect();
    expect(old.notices).toEqual([expect.stringMatching(/The key "1" is in more than one row/)]);
  }
});

test("against an empty input, every row is added or removed", async () => {
  expect(await valuesOf(csvTable("").diff(csvTable("id\n1\n"), { on: "id" }))).toEqual([["added", "1"]]);
  expect(await valuesOf(csvTable("id\n1\n").diff(csvTable(""), { on: "id" }))).toEqual([["removed", "1"]]);
  expect(await valuesOf(csvTable("").diff(csvTable(""), { on: "id" }))).toEqual([]);
});
