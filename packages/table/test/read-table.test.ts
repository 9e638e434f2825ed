import { readdirSync, readFileSync } from "node:fs";
import { Enumerable } from "@procflow/iter";
import { expect, test, vi } from "vitest";
import { readTable, Table, tableOf, writeTable } from "../src/index.js";
import { folderWith, inPieces } from "./folder.js";

const MONTHS = { "jan.csv": "id,total\n1,5\n", "feb.tsv": "total\tid\tnote\n7\t2\tlate\n", "none.csv": "" };

test("a table is an Enumerable that opens nothing until it is read", async () => {
  const table = readTable("missing.csv").where("a", "=", "b").sortBy("a");
  expect([table instanceof Table, table instanceof Enumerable]).toEqual([true, true]);
  await expect(table.collect()).rejects.toMatchObject({ code: "ENOENT" });
});

test("a list of files is one table, with columns matched by name", async () => {
  const { at } = folderWith(MONTHS);
  const table = readTable(Object.keys(MONTHS).map(at), { source: "file", types: { total: "number" } });
  expect(await table.columns()).toEqual(["id", "total", "note", "file"]);
  expect(await table.collect()).toEqual([
    { id: "1", total: 5, note: "", file: at("jan.csv") },
    { id: "2", total: 7, note: "late", file: at("feb.tsv") },
  ]);
  expect(await table.select("file").collect()).toEqual([{ file: at("jan.csv") }, { file: at("feb.tsv") }]);
});

test("a fault in one of several files names that file, after the rows before it", async () => {
  const { at } = folderWith({ "a.csv": "n\n1\n", "b.csv": "n\n2\nx\n" });
  const seen = [];
  const reading = readTable([at("a.csv"), at("b.csv")], { types: { n: "number" } }).forEach(({ n }) =>
    seen.push(n),
  );
  await expect(reading).rejects.toMatchObject({ file: at("b.csv"), line: 3 });
  expect(seen).toEqual([1, 2]);
});

test("a list of strings with a line end is text", async () => {
  expect(await readTable(["a,b\n1,", "2"]).select("b").collect()).toEqual([{ b: "2" }]);
});

test("a typed column decides over its row even if no step reads it", async () => {
  const lines = [];
  const table = readTable(inPieces("a,n\nx,1\ny,bad\nz,3\n"), {
    types: { n: "number" },
    onError: ({ line }) => lines.push(line),
  });
  expect([await table.select("a").collect(), lines]).toEqual([[{ a: "x" }, { a: "z" }], [3]]);
});

test("a misspelt column is an error that suggests the right one", async () => {
  const { at } = folderWith(MONTHS);
  await expect(readTable(at("jan.csv")).select("totl").collect()).rejects.toMatchObject({
    name: "TableError",
    code: "unknown-column",
    message: expect.stringContaining('Did you mean "total"?'),
  });
});

test("progress ends with all bytes and rows", async () => {
  const { at } = folderWith(MONTHS);
  const reports = [];
  await readTable([at("jan.csv"), at("feb.tsv")], {
    onProgress: (progress) => reports.push(progress),
  }).count();
  expect(reports.at(-1)).toEqual({ bytes: 36, totalBytes: 36, rows: 2 });
});

test.each([
  ["no step", (table) => table],
  ["a step", (table) => table.where("a", "!=", "")],
])("with %s, leaving early ends a silent stream", async (_, step) => {
  let isCancelled = false;
  const stream = new ReadableStream({
    start: (controller) => controller.enqueue(new TextEncoder().encode(`a,b\n${"x,y\n".repeat(50)}`)),
    cancel() {
      isCancelled = true;
    },
  });
  const rows = step(readTable(stream)).timeout(50).collect();
  await expect(rows).rejects.toMatchObject({ name: "TimeoutError" });
  expect(isCancelled).toBe(true);
});

test.runIf(process.platform === "linux")("no way of ending leaves a file open", async () => {
  const folder = folderWith({ ...MONTHS, bare: "a\n1\n2\n", "bad.csv": 'a\n"1\n' });
  const { at } = folder;
  const before = readdirSync("/proc/self/fd").length;
  const table = readTable([at("jan.csv"), at("feb.tsv")]);
  await table.columns();
  await table.sortBy("id").first;
  await table
    .joinWith(readTable(at("jan.csv")), { on: "id" })
    .take(0)
    .collect();
  await readTable(at("bare")).first;
  await expect(table.select("nope").first).rejects.toThrow();
  await expect(folder.written(readTable(at("bad.csv")))).rejects.toThrow();
  expect(readdirSync("/proc/self/fd").length).toBe(before);
});

test("tableOf finds the keys of its first objects, and refuses a much later one", async () => {
  const folder = folderWith();
  expect(await folder.written(tableOf([{ a: 2 }, { b: true, a: 1 }]).sortBy("a"))).toBe("a,b\n1,true\n2,\n");
  const late = [...Array.from({ length: 1000 }, () => ({ a: 1 })), { a: 1, b: 2 }];
  await expect(tableOf(late).sortBy("a").count()).rejects.toThrow(/"b" has no column.*columns/);
  expect(
    await tableOf(late, { columns: ["a", "b"] })
      .sortBy("a")
      .count(),
  ).toBe(1001);
});

test.each([
  [(table) => table.select(), /one or more column names/],
  [(table) => table.select(["a"]), /Spread the array/],
  [(table) => table.where("a", "==", "1"), /the operator must be/],
  [(table) => table.sortBy({ column: "a", desc: true }), /unknown option "desc"/],
  [(table) => table.joinWith([], { on: "a" }), /readTable or tableOf/],
])("a bad argument throws at the call (%#)", (call, message) => {
  expect(() => call(readTable("missing.csv"))).toThrow(message);
});

test.each([
  ["disposed of", (table) => table[Symbol.asyncDispose]()],
  ["cut to no rows", (table) => table.take(0).collect()],
])("a stream that is %s unread is cancelled", async (_, end) => {
  const cancel = vi.fn();
  await end(readTable(new ReadableStream({ cancel })));
  expect(cancel).toHaveBeenCalledOnce();
});

test.for(["rows.jsonl", "rows"])("skipFooter drops the last values of JSON named %s", async (name) => {
  const table = readTable(new File(['{"id":1,"u":{"a":null}}\n{"id":"total"}\n'], name), { skipFooter: 1 });
  expect(await table.collect()).toEqual([{ id: 1, u: { a: null } }]);
  const { at } = folderWith({});
  await writeTable(table, at("out.jsonl"));
  expect(readFileSync(at("out.jsonl"), "utf8")).toBe('{"id":1,"u":{"a":null}}\n');
});
