import { describe, expect, test } from "vitest";
import { expectLine, expectQuiet, flatdata, folderWith, outcome, startFlatdata } from "./binary.js";

const table = 'id,city,total\n1,Bath,10.50\n2,"York, N",9\n3,bath,\n4,Bath,1e2\n';
const rows = (...ids) => [0, ...ids].map((id) => `${table.split("\n")[id]}\n`).join("");
const FIGURES = "column,type,count,empty,min,max,sum,mean,stddev\n";

test.each([
  ["headers", "1  id\n2  city\n3  total\n"],
  ["headers --to csv", "number,column\n1,id\n2,city\n3,total\n"],
  ["head -n 2 --skip 1", rows(2, 3)],
  ["head -n 0", rows()],
  ["head -n 1 --to json", '{"id":"1","city":"Bath","total":"10.50"}\n'],
  ["head -n 1 --no-header --to json", '{"column_1":"id","column_2":"city","column_3":"total"}\n'],
  ["select --drop 2 --to tsv", "id\ttotal\n1\t10.50\n2\t9\n3\t\n4\t1e2\n"],
  ["filter city=Bath", rows(1, 4)],
  [["filter", "city = Bath"], rows(1, 4)],
  ["filter city=BATH --ignore-case", rows(1, 3, 4)],
  ["filter city!=Bath", rows(2, 3)],
  ["filter city=Leeds", rows()],
  ["filter total=", rows(3)],
  ["filter city~^[BY] --and id!~4", rows(1, 2)],
  ["filter city~\\,", rows(2)],
  ["filter total>9.5", rows(1, 4)],
  ["filter 3<=10.5 --invert", rows(3, 4)],
  ["filter city>C", rows(2, 3)],
  ["filter city>c --ignore-case", rows(2)],
  ["frequency city", 'city,count\nBath,2\n"York, N",1\nbath,1\n'],
  ["frequency city -n 1 --to json", '{"city":"Bath","count":2}\n'],
  [
    "stats --select 1,city",
    `${FIGURES}id,number,4,0,1,4,10,2.5,1.2909944487358056\ncity,text,4,0,Bath,bath,,,\n`,
  ],
  ["sort total", rows(1, 4, 2, 3)],
  ["sort total --numeric", rows(2, 1, 4, 3)],
  ["sort city --reverse", rows(3, 2, 1, 4)],
  ["sort total --numeric --reverse -n 2", rows(4, 1)],
  ["sort city,total --memory 1", rows(1, 4, 2, 3)],
  ["view --vertical -n 1", "── row 1 ──\nid     1\ncity   Bath\ntotal  10.50\n"],
])("%s", async (args, output) => expectQuiet(await flatdata(args, table), output));

test.each([
  [
    "stats --by type",
    "type,n,e\na,1,\nb,,\na,2,\n",
    `type_2,${FIGURES}a,n,number,2,0,1,2,3,1.5,0.7071067811865476\na,e,empty,0,2,,,,,\nb,n,number,0,1,,,,,\nb,e,empty,0,1,,,,,\n`,
  ],
  [
    "stats -d ; --decimal , --to json",
    "n;m\n1.000,5;2\n",
    /^\{"column":"n","type":"number","count":1,"empty":0,"min":1000.5,.*"stddev":null\}\n/,
  ],
  ["stats", "n\n", `${FIGURES}n,empty,0,0,,,,,\n`],
  [
    "stats --to json --array",
    "t,n\nx,9007199254740991\ny,9007199254740990\n",
    /^\[\n\{"column":"t",.*"min":"x","max":"y","sum":null,.*\},\n\{.*"min":9007199254740990,.*"sum":18014398509481981,.*\}\n\]\n$/,
  ],
  ["stats", "n\n1.2345678901234567e19\n", /\nn,number,1,0,1.2345678901234567e\+19,/],
  ["frequency count", "count\n1\n", "count,count_2\n1,1\n"],
  ["frequency b --from json", '{"a":1,"b":true}\n{"a":2}\n', "b,count\ntrue,1\n,1\n"],
  ["filter a>b>1", "a>b,c\n1,x\n2,y\n", "a>b,c\n2,y\n"],
  ["filter a=STRASSE --ignore-case", "a\nStraße\nx\n", "a\nStraße\n"],
  ["sort 1 --no-header", "b,1\na,2\n", "a,2\nb,1\n"],
  ["sort a", "", ""],
  ["sort a --to json --array", "", "[]\n"],
])("%s (%#)", async (args, input, output) =>
  expectQuiet(
    await flatdata(args, input),
    typeof output === "string" ? output : expect.stringMatching(output),
  ),
);

test("head stops reading an input that never ends", async () => {
  const child = startFlatdata(["head", "-n", "30"]);
  child.stdin.write(`id,total\n${"1,2\n".repeat(30)}`);
  expectQuiet(await outcome(child), `id,total\n${"1,2\n".repeat(30)}`);
});

describe("several files", () => {
  const files = {
    "a.csv": "id,n\n1,5\n",
    "b.tsv": "note\tn \nx\t7\ny\tn/a\n",
    "empty.csv": "",
    "c.jsonl": '{"id":3}\n',
  };

  test.each([
    ["cat empty.csv a.csv b.tsv c.jsonl", "id,n,note\n1,5,\n,7,x\n,n/a,y\n3,,\n"],
    ["cat --source from a.csv - c.jsonl", "id,n,from\n1,5,a.csv\n8,9,-\n3,,c.jsonl\n"],
    ["select note,id a.csv b.tsv", "note,id\n,1\nx,\ny,\n"],
    ["frequency id a.csv b.tsv", "id,count\n,2\n1,1\n"],
    ["head --skip 1 -n 1 a.csv b.tsv", "id,n,note\n,7,x\n"],
  ])("%s", async (args, output) =>
    expectQuiet(await folderWith(files).flatdata(args, "n,id\n9,8\n"), output),
  );

  test.each(["filter n>1", "sort n --numeric", "stats --select n"])(
    "%s names the file of a value that is no number",
    async (args) => {
      const result = await folderWith(files).flatdata(`${args} a.csv b.tsv a.csv`);
      expectLine(
        result,
        0,
        /^flatdata: b.tsv: 1 value is not a number: "n\/a" in column "n", at row 3 \(line 3\)/,
      );
    },
  );

  test("there may be more files than descriptors", async () => {
    const many = Object.fromEntries(
      Array.from({ length: 200 }, (_, index) => [`${index}.csv`, "a,b\nx,1\n"]),
    );
    expectQuiet(await folderWith(many).shell("ulimit -n 64; flatdata frequency a *.csv"), "a,count\nx,200\n");
  });

  test("a value past the header is not lost", async () => {
    const result = await folderWith({ ...files, "wide.csv": "n,id\n1,2\n3,4\n5,6,7\n" }).flatdata(
      "cat a.csv wide.csv",
    );
    expectLine(result, 1, /wide.csv: Row 4 has a value past the last column/);
  });
});

describe("join", () => {
  const files = {
    "l.csv": "id,name\n1,Al\n2,Bo\n3\n",
    "r.csv": "name,key\nx,3\ny,1\nz,1\nw,9\n",
    "blank.csv": "id,name\n,Al\n1,Al\n",
  };

  test.each([
    ["join id --right-column key l.csv r.csv", "id,name,name_2\n1,Al,y\n1,Al,z\n3,,x\n"],
    ["join 1 --right-column 2 --left l.csv r.csv", "id,name,name_2\n1,Al,y\n1,Al,z\n2,Bo,\n3,,x\n"],
    ["join name,id l.csv blank.csv", "id,name\n1,Al\n"],
    ["join id - l.csv", "n,id,name\n5,2,Bo\n"],
  ])("%s", async (args, output) =>
    expectQuiet(await folderWith(files).flatdata(args, "n,id\n5,2\n"), output),
  );

  test.each([
    ["join id l.csv r.csv", 2, /r.csv: There is no column "id".*name, key.*--right-column/],
    ["join id --right-column 1,2 l.csv r.csv", 2, /1 column on the left and 2 on the right/],
    ["join id l.csv", 2, /right/],
    ["join id - -", 2, /stdin.*once/],
    ["join id blank.csv blank.csv", 0, /1 row matched by an empty key/],
  ])("%s says why", async (args, code, message) =>
    expectLine(await folderWith(files).flatdata(args), code, message),
  );
});

test.each([
  ["filter total", /no operator.*'total>100'.*redirection/],
  ["filter totl>1", /no column "totl". Did you mean "total"\?.*id, city, total/],
  ["filter city~(", /Invalid regular expression/],
  ["filter city<>Bath", /!=/],
  ["stats --by town", /no column "town".*id, city, total/],
  ["select --drop 1-", /every column/],
  ["cat --source id", /"id" already/],
  ["sort id --memory lots", /64M/],
  ["partition id", /--out-dir/],
])("%s is bad usage", async (args, message) => expectLine(await flatdata(args, table), 2, message));

test.each([
  [
    "filter n>0",
    'n,m\n1,"a\nb"\nn/a,c\n,d\n-,e\n',
    /2 values are not numbers. The first is "n\/a" in column "n", at row 3 \(line 4\)/,
  ],
  ["sort n --numeric --decimal ,", "n,m\n1.5e3,x\n", /--decimal \. reads it as 1500/],
  ["sort n --numeric", 'n,m\n"1,5",x\n', /with a decimal comma.*--decimal ,/],
  ["stats", "n,m\n9007199254740993,x\n1,x\n", /more digits/],
  ["stats", 'n,m\n"1,500",x\n', /counts as text. --decimal ,/],
  ["filter n>1,5", "n,m\n2,x\n", /compared as 1.5/],
  ["filter m==x", "n,m\n2,x\n", /No row matched.*"=x"/],
])("%s tells what it could not do (%#)", async (args, input, message) =>
  expectLine(await flatdata(args, input), 0, message),
);

test.each([
  ["jan.csv", 2, /flatdata view jan.csv/],
  ["jan.csv select id", 2, /flatdata select id jan.csv$/m],
  ["select jan.csv", 2, /flatdata select <columns> jan.csv/],
  ["filter jan.csv", 2, /flatdata filter <condition> jan.csv/],
  ["select jan.csv id", 2, /flatdata select id jan.csv$/m],
  ["filter jan.csv n>1", 2, /flatdata filter 'n>1' jan.csv$/m],
  ["select id, n jan.csv", 2, /flatdata select id,n jan.csv$/m],
  ["filter n = 1 jan.csv", 2, /flatdata filter 'n = 1' jan.csv$/m],
  ["select id jan.csv out.csv", 1, /Cannot read out.csv.*-o/],
  ["count jna.csv", 1, /Cannot read jna.csv: no such file.*Did you mean jan.csv\?/],
  ["frequncy id", 2, /Did you mean frequency\?/],
  ["select jan.csv id --drop", 2, /flatdata select --drop id jan.csv$/m],
  ["join jan.csv jan.csv id", 2, /flatdata join id jan.csv jan.csv$/m],
  ["stats n jan.csv", 2, /flatdata stats --select n jan.csv$/m],
  ["head -5 jan.csv", 2, /flatdata head -n 5 jan.csv$/m],
  ["sort -n id jan.csv", 2, /--numeric/],
  ["uniq id", 2, /Did you mean frequency\?/],
])("%s gets a suggestion", async (args, code, message) =>
  expectLine(await folderWith({ "jan.csv": "id,n\n1,2\n" }).flatdata(args), code, message),
);

test("a column may have the name of a file", async () => {
  expectQuiet(
    await folderWith({ "jan.csv": "" }).flatdata("select jan.csv", "a,jan.csv\nx,2\n"),
    "jan.csv\n2\n",
  );
});

test.each(["", "a,b\n"])("view refuses or cuts a row of millions of commas (%#)", async (start) => {
  const result = await folderWith({ "in.csv": start + ",".repeat(5e6) }).flatdata("view in.csv");
  expect(result.stderr).toMatch(/--max-fields|over 20000 columns/);
  expect(result.stdout.length).toBeLessThan(1e6);
});

test("help names every verb", async () => {
  const { stdout } = await flatdata("--help");
  for (const verb of "view headers count sniff select filter head sort frequency stats cat join partition".split(
    " ",
  ))
    expect(stdout).toMatch(new RegExp(` ${verb} +[A-Z]`));
});
