import { expect, test } from "vitest";
import { readTable, tableOf } from "../../src/index.js";
import { folderWith } from "../folder.js";
import { csvTable, valuesOf } from "../support/tables.js";

const only = async (table, ...calls) =>
  (await valuesOf(table.aggregate(Object.fromEntries(calls.map((call) => [call, call])))))[0];

test("sums are exact, and keep every digit of long integers", async () => {
  expect(await only(csvTable("n\n0.1\n0.2\n1e-1\n"), "sum(n)", "mean(n)")).toEqual([0.4, 0.4 / 3]);
  expect(await only(csvTable("n\n1e20\n1\n-1e20\n"), "sum(n)")).toEqual([1]);
  const ids = csvTable("n\n804184974949614241\n804184974949614243\n804184974949614240\n");
  const results = { sum: "sum(n)", min: "min(n)", max: "max(n)" };
  expect(await folderWith().written(ids.aggregate(results))).toBe(
    "sum,min,max\n2412554924848842724,804184974949614240,804184974949614243\n",
  );
  expect(await only(tableOf([{ n: -(2n ** 60n) }, { n: -(2n ** 60n) - 1n }]), "sum(n)", "min(n)")).toEqual([
    -(2n ** 61n) - 1n,
    -(2n ** 60n) - 1n,
  ]);
});

test("values keep their kind", async () => {
  const day = (text) => new Date(`2031-${text}`);
  const rows = [
    { k: 1, ok: true, at: day("02-01"), u: { a: 1 } },
    { k: 1, ok: false, at: day("01-01"), u: null },
    { k: null, ok: true, at: null, u: [2] },
  ];
  const results = { oks: "sum(ok)", at: "min(at)", u: "last(u)", ok: "first(ok)" };
  expect(await tableOf(rows).aggregate(results, { by: "k" }).collect()).toEqual([
    { k: 1, oks: 1, at: day("01-01"), u: { a: 1 }, ok: true },
    { k: null, oks: 1, at: null, u: [2], ok: true },
  ]);
});

test("columns without a type are read as people write them", async () => {
  const text = 'pay,day,n\n$400.00,15.01.2031,NA\n"($1,200.00)",01.12.2031,8\n$95.50,28.02.2030,80\n';
  expect(await only(csvTable(text), "sum(pay)", "median(pay)", "min(pay)", "min(day)", "max(day)")).toEqual([
    -704.5,
    95.5,
    -1200,
    "28.02.2030",
    "01.12.2031",
  ]);
  expect(await only(csvTable("n;p\n1.200;0,05\n950;0,03\n", { separator: ";" }), "sum(n)", "max(p)")).toEqual(
    [2150, 0.05],
  );
  expect(
    await only(csvTable(text, { nulls: ["NA"] }), "count(n)", "distinct(n)", "first(n)", "mean(n)"),
  ).toEqual([2, 2, "8", 44]);
  expect(await only(csvTable("n\n9\n10\n", { types: { n: "string" } }), "max(n)")).toEqual(["9"]);
});

test.each(["sum(n)", "mean(n)", "stddev(n)", "median(n)", "p5(n)", "min(n)"])(
  "%s reports what is no number",
  async (call) => {
    const table = csvTable("k,n\na,1\na,2\na,3\na,oops\n");
    await only(table, call);
    expect(table.notices).toEqual([expect.stringMatching(/"oops" in column "n", at row 5 .*left out/)]);
  },
);

test("min and max decide by all values where the first rows are empty", async () => {
  const late = (values) =>
    csvTable(`k,n\n${"a,\n".repeat(1200)}${values.map((value) => `a,${value}\n`).join("")}`);
  expect(await only(late([9, 10]), "max(n)")).toEqual([10]);
  expect(await only(late([9, 10, "!"]), "min(n)", "max(n)")).toEqual(["!", "9"]);
});

test("without rows there is one group, or none with keys", async () => {
  for (const table of [csvTable("n\n"), csvTable(""), tableOf([])]) {
    expect(await only(table, "count()")).toEqual([0]);
    expect(await only(table, "count()", "sum(n)", "distinct(n)", "median(n)")).toEqual([0, null, 0, null]);
    expect(await table.aggregate({ c: "count()" }, { by: "n" }).collect()).toEqual([]);
    expect(await table.aggregate({ c: "count()" }, { pivot: "n" }).collect()).toEqual([]);
  }
});

test("a pivot names its columns apart, and later steps can use them", async () => {
  const table = csvTable("k,c,n\na,k,1\na,2031,2\nb,,3\nb, ,4\nb,2031,5\n").aggregate(
    { s: "sum(n)" },
    { by: "k", pivot: "c" },
  );
  expect(await folderWith().written(table)).toBe("k,k_2,2031,(empty),(empty)_2\na,1,2,,\nb,,5,3,4\n");
  expect(await valuesOf(table.sortBy({ column: "2031", descending: true }).select("k"))).toEqual([
    ["b"],
    ["a"],
  ]);
});

test("a pivot on too many values is refused", async () => {
  const file = folderWith({
    "in.csv": `id\n${Array.from({ length: 100_001 }, (_, id) => `${id}\n`).join("")}`,
  }).at("in.csv");
  await expect(readTable(file).aggregate({ n: "count()" }, { pivot: "id" }).collect()).rejects.toThrow(
    /100,000 columns/,
  );
});

test("mistakes are named", async () => {
  const table = csvTable("k,day\na,2031-01-01\n", { types: { day: "date" } });
  expect(() => table.aggregate({ m: "avg(k)" })).toThrow(/no function avg. Did you mean mean\?/);
  expect(() => table.aggregate({ m: "sum()" })).toThrow(/sum needs a column/);
  expect(() => table.aggregate({ m: () => 1 })).toThrow(/m must be a text such as "sum\(total\)"/);
  expect(() => table.aggregate({})).toThrow(TypeError);
  const failure = (...args) => expect(table.aggregate(...args).collect()).rejects;
  await failure({ m: "sum(days)" }).toThrow(/"days".*"day"/);
  await failure({ m: "sum(day)" }).toThrow(/holds dates/);
  await failure({ k: "count()" }, { by: "k" }).toThrow(/Two columns would have the name "k"/);
  await failure({ n: "count()" }, { by: "k", pivot: "k" }).toThrow(/both the rows and the columns/);
});
