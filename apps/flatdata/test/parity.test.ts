// One set of files through the library and through flatdata. Their results differ only as DIFFERENCES lists.
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { readTable, writeTable } from "@procflow/table";
import { expect, test } from "vitest";
import { folderWith } from "./binary.js";

const FILES = {
  "years.csv": "k,2030,2031\nb,1.50,007\na,10,\nb,9,x\n",
  "quoted.csv": 'k,2030\r\n"b, ""c""","1\n2"\r\né,3\r\n',
  "titled.csv": "Monthly report\n\nk;2030;2031\nb;1;2\na;3;4\nb;5;6\n",
  "empty.csv": "k,2030\n",
  "tabs.tsv.gz": gzipSync("k\t2030\nb\t2\na\t1\n"),
  "kinds.jsonl":
    '{"k":"b","2030":804184974949614241,"ok":true,"x":null,"u":{"a":1}}\n{"k":"a","2030":1.0,"late":[]}\n',
};

const JOBS = [
  [["cat"], (table) => table],
  [["filter", "k=b"], (table) => table.where("k", "=", "b")],
  [["filter", "k=none"], (table) => table.where("k", "=", "none")],
  [["sort", "k"], (table) => table.sortBy("k")],
  [["select", "2030,k"], (table) => table.select("2030", "k")],
  [["head", "--skip", "1", "-n", "1"], (table) => table.drop(1).take(1)],
  [["frequency", "k"], (table) => table.frequency("k")],
  [["stats", "--select", "2030", "--by", "k"], (table) => table.stats({ select: "2030", by: "k" })],
];

/** What is meant to differ: the input, the output's name, the library's text, and flatdata's. */
const DIFFERENCES = [
  ["CSV rows end in CRLF", "a\n1\n", "out.csv", "a\r\n1\r\n", "a\n1\n"],
  ["a .json file is one array", "a\n1\n", "out.json", '[\n{"a":"1"}\n]\n', '{"a":"1"}\n'],
  [
    "a header is written as its keys",
    " a ,,a\n1,2,3\n",
    "out.tsv",
    "a\tcolumn_2\ta_2\n1\t2\t3\n",
    " a \t\ta\n1\t2\t3\n",
  ],
  ["a short row is filled", "a,b\n1,2\n3\n", "out.tsv", "a\tb\n1\t2\n3\t\n", "a\tb\n1\t2\n3\n"],
];

test.each(JOBS)("%j gives the same in both", async (args, steps) => {
  const folder = folderWith(FILES);
  const compare = async (input, [extension, to, options]) => {
    const output = `${input}.${extension}`;
    await writeTable(
      steps(readTable(join(folder.path, input), { onNotice() {} })),
      join(folder.path, output),
      options,
    );
    const { stdout, code } = await folder.flatdata([...args, "--to", to, input]);
    expect({ stdout, code }, output).toEqual({ stdout: String(folder.read(output)), code: 0 });
  };
  const outputs = [
    ["csv", "csv", { crlf: false }],
    ["jsonl", "json", {}],
  ];
  for (const input of Object.keys(FILES)) await Promise.all(outputs.map((output) => compare(input, output)));
});

test.each(DIFFERENCES)("in the library, %s", async (_, input, output, ofLibrary, ofFlatdata) => {
  const folder = folderWith({ "in.csv": input });
  await writeTable(readTable(join(folder.path, "in.csv"), { onNotice() {} }), join(folder.path, output));
  expect(String(folder.read(output))).toBe(ofLibrary);
  await folder.flatdata(["cat", "in.csv", "-o", output]);
  expect(String(folder.read(output))).toBe(ofFlatdata);
});

test("sorting JSON in place keeps its values", async () => {
  const folder = folderWith({ "t.jsonl": '{"id":2}\n{"id":1,"ok":true,"x":null,"u":{"a":1}}\n' });
  expect(await folder.flatdata("sort id t.jsonl -o t.jsonl")).toMatchObject({ stderr: "", code: 0 });
  expect(String(folder.read("t.jsonl"))).toBe('{"id":1,"ok":true,"x":null,"u":{"a":1}}\n{"id":2}\n');
});
