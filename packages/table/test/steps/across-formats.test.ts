import { expect, test } from "vitest";
import { readTable, tableOf, writeTable } from "../../src/index.js";
import { folderWith } from "../folder.js";
import { csvTable, valuesOf } from "../support/tables.js";

const CSV = `id,day,at,n,ok
1,2031-02-02,2031-02-02 10:00:00.5,1.50,TRUE
2,2031-03-05,2031-02-03T01:00+02:00,1e21,f
3,2032-02-01,2031-02-03,-0.00000010,true
`;
const types = { day: "date", at: "date", n: "number", ok: "boolean" } as const;
const ids = async (table) => (await table.collect()).map(({ id }) => Number(id));

async function filesOf(...names) {
  const { at } = folderWith({ "plain.csv": CSV });
  for (const name of names) await writeTable(readTable(at("plain.csv"), { types }), at(name));
  return at;
}

test.each(["t.parquet", "t.xlsx", "t.json", "t.csv", "plain.csv"])(
  "typed values equal those of %s",
  async (name) => {
    const at = await filesOf("t.parquet", "t.xlsx", "t.json", "t.csv");
    const [typed, other] = [readTable(at("plain.csv"), { types }), readTable(at(name))];
    for (const [left, right] of [
      [typed, other],
      [other, typed],
    ]) {
      expect(await left.diff(right, { on: "day" }).collect()).toEqual([]);
      for (const on of ["day", "at", "n", ["ok", "day"]])
        for (const loose of [false, true])
          expect(await ids(left.joinWith(right, { on, loose }))).toEqual([1, 2, 3]);
    }
  },
);

test.each(["t.xlsx", "t.json", "plain.csv"])("dedupe finds the rows of Parquet again in %s", async (name) => {
  const at = await filesOf("t.parquet", "t.xlsx", "t.json");
  for (const keep of ["first", "last"]) {
    const both = readTable([at(name), at("t.parquet")]);
    expect(await ids(both.dedupe({ by: Object.keys(types), keep }))).toEqual([1, 2, 3]);
  }
});

test("other values still differ, and keep their spelling", async () => {
  const old = csvTable("id,at,n\n1,2031-02-02,10\n2,2031-02-02,10\n3,2031-02-02,0\n", {
    types: { at: "date", n: "number" },
  });
  const newer = csvTable("id,at,n\n1,2031-02-02T00:00:00.0001Z,10.0\n2,2031-02-02,100e-2\n3,2031-02-02,\n");
  expect(await valuesOf(old.diff(newer, { on: "id" }))).toEqual([
    ["changed", "1", "2031-02-02T00:00:00.0001Z", "10.0"],
    ["changed", "2", "2031-02-02", "100e-2"],
    ["changed", "3", "2031-02-02", ""],
  ]);
});

test("texts are compared as they are without a type, or with the type string", async () => {
  const [one, other] = ["id,n\n1,1\n", "id,n\n1,1.0\n"];
  expect(await ids(csvTable(one).diff(csvTable(other), { on: "id" }))).toEqual([1]);
  const asText = csvTable(other, { types: { n: "string" } });
  expect(await ids(csvTable(one, { types: { n: "number" } }).diff(asText, { on: "id" }))).toEqual([1]);
});

test("= takes a month or a year as a period where a column is known to hold dates", async () => {
  const at = await filesOf("t.parquet", "t.xlsx");
  const typed = readTable(at("plain.csv"), { types });
  for (const table of [
    typed,
    readTable(at("t.parquet")),
    readTable(at("t.xlsx")),
    tableOf(await typed.collect()),
  ]) {
    expect(await ids(table.where("day", "=", "2031-02"))).toEqual([1]);
    expect(await ids(table.where("day", "!=", "2031-02"))).toEqual([2, 3]);
    expect(await ids(table.where("day", "=", "2031"))).toEqual([1, 2]);
  }
});

test("a workbook's texts and numbers still match a month or a year", async () => {
  const { at } = folderWith();
  const rows = [
    { id: 1, month: "2031-02", year: 2031 },
    { id: 2, month: "soon", year: 2032 },
  ];
  await writeTable(tableOf(rows), at("t.xlsx"));
  expect(await ids(readTable(at("t.xlsx")).where("month", "=", "2031-02"))).toEqual([1]);
  expect(await ids(readTable(at("t.xlsx")).where("month", "!=", "2031-02"))).toEqual([2]);
  expect(await ids(readTable(at("t.xlsx")).where("year", "=", "2031"))).toEqual([1]);
});

test("in CSV without a type a month is a text, and a warning says so if nothing matches", async () => {
  const table = csvTable("id,day\n1,2031-02\n2,2031-02-02\n3,2031-03-05\n");
  expect(await ids(table.where("day", "=", "2031-02"))).toEqual([1]);
  expect(table.notices).toEqual([]);
  expect(await ids(table.where("day", "=", "2031-03"))).toEqual([]);
  expect(table.notices).toEqual([expect.stringMatching(/"2031-03" was compared as text.*day.*date/)]);
});

test("1.500 in a table with a decimal comma is never taken for one and a half", async () => {
  const typed = () => csvTable("id,n\n1,1.5\n2,1500\n", { types: { n: "number" } });
  const european = (options = {}) => csvTable("n,k\n1.500,a\n", { decimal: ",", ...options });
  expect(await ids(typed().joinWith(european(), { on: "n" }))).toEqual([]);
  expect(await ids(european().joinWith(typed(), { on: "n" }))).toEqual([]);
  expect(await ids(typed().joinWith(european({ types: { n: "number" } }), { on: "n" }))).toEqual([2]);
  const changes = await typed().select("n").diff(european().select("n"), { on: "n" }).collect();
  expect(changes.map(({ change }) => change).sort()).toEqual(["added", "removed", "removed"]);
});
