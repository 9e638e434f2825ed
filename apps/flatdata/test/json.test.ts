import { expect, test } from "vitest";
import { expectLine, expectQuiet, flatdata, folderWith } from "./binary.js";

const reply = '{"data":[{"id":1,"user":{"name":"Al"}},{"id":2,"user":null}],"next":null}';

test.each([
  ["json2csv", '{\n  "id": 1\n}\n{"id":2}{"id":3}\n\ufeff{"id":4}', "id\n1\n2\n3\n4\n"],
  ["json2csv --path data --flatten", reply, "id,user.name\n1,Al\n2,\n"],
  ["json2json --path data", reply, '{"id":1,"user":{"name":"Al"}}\n{"id":2,"user":null}\n'],
  ["count", '[\n  {"id":1},\n  {"id":2}\n]', "2\n"],
  ["count --path data", reply, "2\n"],
  ["csv2json --types n:number,b:boolean", "n,b,s\n1.50,TRUE,1\n", '{"n":1.50,"b":true,"s":"1"}\n'],
])("%s", async (args, input, output) => {
  expectQuiet(await flatdata(args, input), output);
});

test.each([
  [reply, "--path data", 'id,user\n1,"{""name"":""Al""}"\n2,\n'],
  ['[{"id":1}]\n[{"id":2}]\n', "--array", "id\n1\n2\n"],
])("the doubt about %j names a flag that works", async (input, flag, output) => {
  const folder = folderWith({ "in.json": input });
  expectLine(await folder.flatdata("json2csv in.json"), 0, new RegExp(`use ${flag}\\.`));
  expectQuiet(await folder.flatdata(`json2csv in.json ${flag}`), output);
});

test("a missing path lists the keys", async () => {
  expectLine(await flatdata("json2csv --path items", reply), 1, /"items".*"data", "next".*--path/);
});

test("--types auto decides from all of a file, on any number of threads", async () => {
  const csv = `late,n,text\n${"1,,x\n".repeat(200_000)}007,2,y\n${"1,,x\n".repeat(200_000)}`;
  const rows = '{"late":"1","n":null,"text":"x"}\n'.repeat(200_000);
  const json = `${rows}{"late":"007","n":2,"text":"y"}\n${rows}`;
  const folder = folderWith({ "in.csv": csv });
  for (const jobs of [1, 2]) {
    const { stdout, stderr } = await folder.flatdata(`csv2json --types auto -j ${jobs} in.csv`);
    expect([stdout === json, stderr]).toEqual([true, ""]);
  }
  expectLine(await flatdata("csv2json --types auto", csv), 1, /"007".*row 200002.*--types late:string/);
});
