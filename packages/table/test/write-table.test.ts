import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { readTable, tableOf, writeTable } from "../src/index.js";
import { folderWith, inPieces } from "./folder.js";

const YEARS = "country,2030,2031\nPeru,1.50,007\nChad,2\n";
const KINDS = '{"id":804184974949614241,"ok":true,"x":null,"u":{"a":1.0}}\n{"id":2,"late":"7"}\n';

describe.each([
  ["a file", (folder, name, options?) => readTable(folder.at(name), options)],
  ["a Blob", (folder, name, options?) => readTable(new Blob([folder.read(name)]), options)],
  ["a stream", (folder, name, options?) => readTable(inPieces(folder.read(name)), options)],
])("from %s", (_, open) => {
  test("columns keep their order, values their text, and short rows are filled", async () => {
    const folder = folderWith({ "in.csv": YEARS });
    expect(await folder.written(open(folder, "in.csv"))).toBe("country,2030,2031\nPeru,1.50,007\nChad,2,\n");
    expect(await folder.written(open(folder, "in.csv").drop(1), "out.jsonl")).toBe(
      '{"country":"Chad","2030":"2","2031":""}\n',
    );
  });

  test.each([
    ["take", (table) => table.take(0)],
    ["drop", (table) => table.drop(5)],
    ["where", (table) => table.where("country", "=", "Mali")],
  ])("an empty result of %s keeps its header", async (_, step) => {
    const folder = folderWith({ "in.csv": YEARS });
    expect(await folder.written(step(open(folder, "in.csv")))).toBe("country,2030,2031\n");
  });

  test.each(["[1,2]\n[3,4]\n", '1\n"two"\n', '{"a":1}\n[2]\n', "{}\n{}\n"])(
    "JSON that is no table passes: %j",
    async (json) => {
      const folder = folderWith({ "in.jsonl": json });
      const table = () =>
        open(folder, "in.jsonl", { format: "json", array: false, onNotice: expect.unreachable });
      const expected = (await table().collect()).map((value) => `${JSON.stringify(value)}\n`).join("");
      expect(await folder.written(table().take(9), "out.jsonl")).toBe(expected);
    },
  );
});

test("JSON keeps every digit, kind and missing key through steps", async () => {
  const folder = folderWith({ "in.jsonl": KINDS });
  const table = readTable(folder.at("in.jsonl"));
  const [first, second] = KINDS.split(/(?<=\n)/);
  expect(await folder.written(table, "out.jsonl")).toBe(KINDS);
  expect(await folder.written(table.take(5), "out.jsonl")).toBe(KINDS);
  expect(await folder.written(table.sortBy({ column: "id", as: "number" }), "out.jsonl")).toBe(
    second + first,
  );
  expect(await folder.written(table)).toBe(
    'id,ok,x,u,late\n804184974949614241,true,,"{""a"":1.0}",\n2,,,,7\n',
  );
});

test("a typed column is written as its value", async () => {
  const folder = folderWith({ "in.csv": "n,day,text\n1.50,2031-01-15,1.50\n,,\n" });
  const table = readTable(folder.at("in.csv"), { types: { n: "number", day: "date" } });
  expect(await folder.written(table, "out.jsonl")).toBe(
    await folder.written(await table.collect(), "objects.jsonl"),
  );
  expect(await folder.written(table)).toBe("n,day,text\n1.5,2031-01-15T00:00:00.000Z,1.50\n,,\n");
});

test("columns orders and adds columns, and loses none", async () => {
  const folder = folderWith({ "in.csv": "a,b\n1,2\n" });
  const table = readTable(folder.at("in.csv"));
  expect(await folder.written(table, "out.csv", { columns: ["b", "c", "a"] })).toBe("b,c,a\n2,,1\n");
  await expect(folder.written(table, "out.csv", { columns: ["b"] })).rejects.toMatchObject({
    code: "unknown-key",
  });
});

test("a file may be rewritten in place, and a fault leaves it as it was", async () => {
  const folder = folderWith({ "a.csv": "n\n2\n1\n", "b.csv": "n\n1\nx\n" });
  expect(await folder.written(readTable(folder.at("a.csv")).sortBy("n"), "a.csv")).toBe("n\n1\n2\n");
  const typed = readTable(folder.at("b.csv"), { types: { n: "number" } });
  await expect(folder.written(typed, "b.csv")).rejects.toMatchObject({
    code: "invalid-value",
    line: 3,
    file: folder.at("b.csv"),
  });
  expect([folder.list(), folder.read("b.csv")]).toEqual([["a.csv", "b.csv"], "n\n1\nx\n"]);
});

test("the name gives the layout and the compression", async () => {
  const folder = folderWith();
  await writeTable(tableOf([{ a: 2 }, { a: 1 }]).sortBy("a"), folder.at("out.json.gz"));
  expect(JSON.parse(String(gunzipSync(readFileSync(folder.at("out.json.gz")))))).toEqual([
    { a: 1 },
    { a: 2 },
  ]);
});

test.each([
  ["out.xls", {}, /Cannot write/],
  ["out.txt", {}, /shows no format/],
  ["out.jsonl", { separator: ";" }, /unknown option "separator"/],
])("%s with %j is refused before a file is made", async (name, options, message) => {
  const folder = folderWith();
  await expect(writeTable([{ a: 1 }], folder.at(name), options)).rejects.toThrow(message);
  expect(folder.list()).toEqual([]);
});

test("a web stream takes the bytes, and is closed", async () => {
  const { readable, writable } = new TransformStream();
  const text = new Response(readable).text();
  await writeTable(readTable(new Blob([YEARS])).select("2031"), writable, {
    format: "tsv",
    dialect: "quoted",
  });
  expect(await text).toBe('2031\n007\n""\n');
});

test("partitionBy writes a file for each value, and replaces none unasked", async () => {
  const folder = folderWith({ "in.jsonl": '{"k":"a/b","n":1}\n{"k":"c","n":2}\n{"k":"a/b","n":3}\n' });
  const write = (options) =>
    writeTable(readTable(folder.at("in.jsonl")), folder.at("parts"), { partitionBy: "k", ...options });
  await write({});
  expect(folder.list("parts")).toEqual(["a%2Fb.jsonl", "c.jsonl"]);
  expect(folder.read("parts/a%2Fb.jsonl")).toBe('{"k":"a/b","n":1}\n{"k":"a/b","n":3}\n');
  await expect(write({})).rejects.toThrow(/exists already.*force: true/);
  await write({ force: true });
});

test("a failed write ends the wait for a silent source", async () => {
  async function* silent() {
    yield { a: 1 };
    await new Promise(() => {});
  }
  const full = new WritableStream({ write: () => Promise.reject(new Error("no room")) });
  await expect(writeTable(silent(), full, { format: "csv" })).rejects.toThrow("no room");
});
