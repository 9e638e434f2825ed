import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { parseCsvToObjects, readTable, writeTable } from "../../src/index.js";

const parse = (text, options) => parseCsvToObjects(`a;b\n${text};x\n`, { separator: ";", ...options })[0].a;
const readJson = (text, options) => readTable(new Blob([text]), { format: "json", ...options }).collect();

async function written(items, name, options) {
  const folder = mkdtempSync(join(tmpdir(), "procflow-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  await writeTable(items, join(folder, name), options);
  return readFileSync(join(folder, name), "utf8");
}

test.each([Boolean, Date])("%o is refused as a type", (type) => {
  const read = () => parse("false", { types: { a: type } });
  expect(read).toThrow(TypeError);
  expect(read).toThrow('write "boolean" and "date"');
});

test.each([
  ["192.168.100.200", ",", 192168100200],
  ["1.100.100.100", ",", 1100100100],
  ["555 123 456", ".", 555123456],
  ["555\u00a0123", ",", 555123],
  ["555\u202f123", ",", 555123],
])("auto keeps %s as text, and a named type reads it", async (text, decimal, number) => {
  expect(parse(text, { types: "auto", decimal })).toBe(text);
  expect(await readJson(`{"a":"${text}"}`, { types: "auto", decimal })).toEqual([{ a: text }]);
  expect(parse(text, { types: { a: "number" }, decimal })).toBe(number);
  expect(() => parse(`${"1;x\n".repeat(1000)}${text}`, { types: "auto", decimal })).toThrow("does not fit");
});

test.each([
  ["192.168.100", ",", 192168100],
  ["192.168.100.200,5", ",", 192168100200.5],
  ["1.192.168.100.200", ",", 1192168100200],
  ["192,168,100,200", ".", 192168100200],
  ["1 234,5", ",", 1234.5],
  ["1'234", ".", 1234],
  ["1’234", ".", 1234],
  [" 12 ", ".", 12],
])("auto reads %s as a number", (text, decimal, number) => {
  expect(parse(text, { types: "auto", decimal })).toBe(number);
});

test("writeTable writes a bigint as a JSON number", async () => {
  const items = [{ id: null }, { id: 9007199254740993n, text: "1" }, { id: -1n, more: [2n] }];
  const lines = ['{"id":null}', '{"id":9007199254740993,"text":"1"}', '{"id":-1,"more":[2]}'];
  const text = await written(items, "a.jsonl");
  expect(text).toBe(`${lines.join("\n")}\n`);
  expect(await written(items, "a.json")).toBe(`[\n${lines.join(",\n")}\n]\n`);
  expect(await readJson(text, { types: { id: "bigint" } })).toMatchObject(items.map(({ id }) => ({ id })));
});

test("writeTable refuses what else JSON cannot hold, before and after a bigint", async () => {
  const cycle = {};
  cycle.self = cycle;
  for (const first of [{ id: 1 }, { id: 1n }])
    for (const bad of [cycle, undefined])
      await expect(written([first, bad], "a.jsonl")).rejects.toMatchObject({ code: "invalid-item", row: 2 });
});

test("columns keeps the place of names that are numbers", async () => {
  const text = "country,2030,2031\r\nNO,1,2\r\n";
  expect(await written(parseCsvToObjects(text), "a.csv", { columns: ["country", "2030", "2031"] })).toBe(
    text,
  );
});

test("a name inside a nested object points to flatten", async () => {
  const text = '{"u":{"n":1},"v":2}';
  await expect(readJson(text, { select: ["u.n"] })).rejects.toThrow("flatten: true");
  await expect(readJson(text, { types: { "u.n": "number" } })).rejects.toThrow("flatten: true");
  expect(await readJson(text, { select: ["u.n"], flatten: true })).toEqual([{ "u.n": 1 }]);
  for (const options of [{ select: ["v.n"] }, { select: ["u.x"], flatten: true }])
    await expect(readJson(text, options)).rejects.toThrow(/^(?!.*flatten).*no key/);
});
