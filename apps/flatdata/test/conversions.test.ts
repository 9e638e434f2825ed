import { join } from "node:path";
import { enumerate, read } from "@procflow/process";
import { fromLazyRowBinary, fromRecordToRows, toRecord } from "@procflow/transforms";
import fc from "fast-check";
import { expect, test } from "vitest";
import { bin, expectLine, expectQuiet, flatdata, folderWith } from "./binary.js";

const rows = [
  ["id", "a, b", "note"],
  ["1", 'say "hi"', "two\nlines\r\n"],
  ["", "", ""],
  ["東京", "tab\there", "back\\slash é😀"],
];
const record = rows.map((row) => `${row.join("\x1f")}\x1e`).join("");
const csv = 'id,"a, b",note\n1,"say ""hi""","two\nlines\r\n"\n,,\n東京,tab\there,back\\slash é😀\n';
const u32 = (value) => Buffer.from(Uint32Array.of(value).buffer);
const lazyRow = (row) => {
  const fields = row.map((field) => Buffer.from(field));
  const body = Buffer.concat([u32(row.length), ...fields.map((field) => u32(field.length)), ...fields]);
  return Buffer.concat([u32(body.length), body]);
};
const asObject = (row) => Object.fromEntries(row.map((value, at) => [rows[0][at], value]));
const written = {
  csv,
  tsv: 'id\ta, b\tnote\n1\tsay "hi"\ttwo\\nlines\\r\\n\n\t\t\n東京\ttab\\there\tback\\\\slash é😀\n',
  record,
  lazyrow: Buffer.concat(rows.map(lazyRow)),
  json: rows
    .slice(1)
    .map((row) => `${JSON.stringify(asObject(row))}\n`)
    .join(""),
};
const pairs = Object.keys(written).flatMap((from) => Object.keys(written).map((to) => [from, to]));

test.each(pairs)("%s2%s keeps awkward data", async (from, to) => {
  const dialect = from === "tsv" || to === "tsv" ? " --tsv escaped" : "";
  const result = await flatdata(`${from}2${to}${dialect}`, written[from]);
  expect(result).toMatchObject({ bytes: Buffer.from(written[to]), stderr: "", code: 0 });
});

test("CSV that flatdata wrote reads back with no flags", async () => {
  const field = fc.string({ unit: fc.constantFrom(..."a1;|\t' ,\"#\n"), maxLength: 4 });
  const ofWidth = (width) =>
    fc.array(fc.array(field, { minLength: width, maxLength: width }), { minLength: 1 });
  const tables = fc.sample(fc.integer({ min: 1, max: 3 }).chain(ofWidth), { seed: 6, numRuns: 12 });
  const lookalikes = [
    [["a;b"], ["1;2"], ["3;4"]],
    [["sep=;"], ["x"]],
    [["Sales report 2031"], ["id", "total"], ["1", "2"]],
    [
      ["'a'", "'b'"],
      ["'c'", "'d'"],
    ],
  ];
  for (const table of [...lookalikes, ...tables]) {
    const input = table.map((row) => `${row.join("\x1f")}\x1e`).join("");
    const { bytes } = await flatdata("record2csv", input);
    expect((await flatdata("csv2record", bytes)).stdout).toBe(input);
  }
});

test("a semicolon file becomes a comma file through record", async () => {
  const folder = folderWith({ "euro.csv": "name;price\r\ntea;1,50\r\n" });
  expectQuiet(
    await folder.shell("flatdata csv2record -d ';' -i euro.csv | flatdata record2csv -o us.csv"),
    "",
  );
  expect(String(folder.read("us.csv"))).toBe('name,price\ntea,"1,50"\n');
});

test.each([
  ["csv2csv -q --crlf --bom", "a,b\n", '\ufeff"a","b"\r\n'],
  ["csv2csv --escape-formulas", "=1+1,-5\n", "'=1+1,-5\n"],
  ["csv2csv -d tab --output-separator ;", "a\tb;c\n", 'a;"b;c"\n'],
  ["record2csv -d \\t", "a\x1fb\x1e", "a\tb\n"],
  ["csv2tsv --comment # --skip-lines 1 --trim", "title\n#note\na, b\n", "a\tb\n"],
  ["csv2tsv --quote none", '"a,b\n', '"a\tb\n'],
  ["csv2tsv --escape \\", '"a\\"b",c\n', 'a"b\tc\n'],
  ["csv2tsv --tsv quoted", '"a\tb",c\n', '"a\tb"\tc\n'],
  ["csv2json", "town,2031,2030\nBath,1,2\n", '{"town":"Bath","2031":"1","2030":"2"}\n'],
  ["csv2json --keys x,y", "1,2\n", '{"x":"1","y":"2"}\n'],
  ["csv2json --array", "", "[]\n"],
  [
    "json2csv",
    '{"id":9007199254740993,"ok":false,"at":{"x":1}}',
    'id,ok,at\n9007199254740993,false,"{""x"":1}"\n',
  ],
  ["json2csv", '[\n{"a":1},\n{"a":null}\n]', 'a\n1\n""\n'],
  ["json2csv --no-array", '[{"a":1},2]\n', '"{""a"":1}",2\n'],
  ["json2json", '[{"a": 1.0}, 2]', '{"a":1.0}\n2\n'],
])("%s", async (args, input, output) => expectQuiet(await flatdata(args, input), output));

test("--array writes one array", async () => {
  expect(JSON.parse((await flatdata("csv2json --array", csv)).stdout)).toEqual(rows.slice(1).map(asObject));
});

test("the advice about JSON Lines in a .json file leads to one array", async () => {
  const folder = folderWith({ "in.csv": "a\n1\n2\n", "in.jsonl": '{"a":"1"}\n{"a":"2"}\n' });
  const both = [{ a: "1" }, { a: "2" }];
  expect((await folder.flatdata("cat in.csv -o out.json")).stderr).toContain("--array writes one array.");
  expect(JSON.parse((await folder.flatdata("cat in.csv --to json --array")).stdout)).toEqual(both);
  expect((await folder.flatdata("cat in.jsonl -o out.json")).stderr).toContain("json2json --array");
  expect(JSON.parse((await folder.flatdata("json2json --array out.json")).stdout)).toEqual(both);
});

test("a late key is found in a file, and named on a pipe", async () => {
  const lines = `${'{"a":1}\n'.repeat(200_000)}{"late":2}\n`;
  const table = `a,late\n${"1,\n".repeat(200_000)},2\n`;
  const folder = folderWith({ "in.json": lines, "noted.json": `a note\n${lines}` });
  expectQuiet(await folder.flatdata("json2csv in.json"), table);
  expectQuiet(await folder.shell("{ read -r; flatdata json2csv; } < noted.json"), table);
  expectLine(await flatdata("json2csv", lines), 1, /"late".*row 200001.*--keys/);
  expectQuiet(await flatdata("json2csv --keys a,late", lines), table);
});

test("a long lazyrow whose length spells the gzip signature is not gzip", async () => {
  const field = "x".repeat(0x088b1f - 8);
  expectQuiet(await flatdata("lazyrow2csv", lazyRow([field])), `${field}\n`);
});

test("a program can read and write through it", async () => {
  const file = join(folderWith({ "in.csv": csv }).path, "in.csv");
  const through = (source, command) => source.run(process.execPath, bin, command);
  expect(await through(read(file), "csv2record").transform(fromRecordToRows()).collect()).toEqual(rows);
  const lazy = through(read(file), "csv2lazyrow").transform(fromLazyRowBinary());
  expect(await lazy.map((row) => row.toArray()).collect()).toEqual(rows);
  expect(await through(read(file), "csv2record").split("\x1E").collect()).toEqual(
    rows.map((row) => row.join("\x1f")),
  );
  expect(await through(enumerate(rows).transform(toRecord()), "record2csv").text()).toBe(csv);
});
