import { describe, expect, test } from "vitest";
import { expectLine, expectQuiet, flatdata, folderWith } from "./binary.js";

const orders = "id,total,city\n1,9,Bath\n2,100,York\n3,1500.5,Bath\n";

describe("a mistyped condition", () => {
  test.each([
    [["total>10 and city=Bath"], /compared as text. --and/],
    [["total>10 && city=Bath"], /--and/],
    [['total>"100"'], /no quotes/],
    [["total>$100"], /currency/],
    [["total>1e400"], /beyond the range/],
    [["total>1,5e400", "--decimal", ","], /beyond the range/],
    [["total>1.5e3", "--decimal", ","], /--decimal \. reads it as 1500/],
    [["total>id"], /cannot be a column/],
    [['city!="Bath"'], /no quotes/],
    [["city!==Bath"], /The operators are/],
    [["city!=Bath|York"], /!~ takes/],
    [['city~"Bath"'], /No row matched.*no quotes/],
    [["city==Bath", "--invert"], /The operators are/],
  ])("%j is told of", async (args, message) =>
    expectLine(await flatdata(["filter", ...args], orders), 0, message),
  );

  test("text and dates are compared in silence", async () => {
    const args = ["filter", "city>=C", "--and", "city!=Rock and Roll", "--and", "city>2031-03-01"];
    expectQuiet(await flatdata(args, orders), "id,total,city\n2,100,York\n");
  });

  test.each(["'total>10' city=Bath", "'total>10' and city=Bath", "total '>' 10 city = Bath"])(
    "%s gets advice that works",
    async (words) => {
      const { shell } = folderWith({ "o.csv": orders });
      const { stderr } = await shell(`flatdata filter ${words} o.csv`);
      expectQuiet(await shell(stderr.split("takes --and: ")[1]), "id,total,city\n3,1500.5,Bath\n");
    },
  );
});

describe("a row wider than the header", () => {
  const files = { "w.csv": "id,name,amt\n1,Al,10\n2,Bo,1,200\n3,Cy,30\n", "r.csv": "id,x\n1,y\n" };

  test.each([
    "stats --select amt w.csv",
    "stats --select amt -j 2 w.csv",
    "filter amt>5 w.csv",
    "sort amt w.csv",
    "frequency name w.csv",
    "join id r.csv w.csv",
    "partition amt --out-dir out w.csv",
  ])("stops %s", async (args) =>
    expectLine(await folderWith(files).flatdata(args), 1, /w.csv: A value lies beyond.*row 3/),
  );

  test("can be skipped, and passes count", async () => {
    const { flatdata } = folderWith(files);
    expect((await flatdata("stats --select amt --skip-bad-rows w.csv")).stdout).toContain(",10,30,40,");
    expectQuiet(await flatdata("count w.csv"), "3\n");
  });

  test("passes select with a doubt, whose advice works", async () => {
    const { flatdata } = folderWith({ ...files, "t.csv": 'id,amt\n1,10,\n2,20,"",\n3,30\n' });
    const result = await flatdata("select amt w.csv");
    expectLine(result, 0, /w.csv: A value lies beyond the header, first at row 3, line 3/);
    expect(result.stdout).toBe("amt\n10\n1\n30\n");
    const flags = /--keys.*(?=\.)/.exec(result.stderr)[0];
    expectQuiet(await flatdata(`select amt,4 ${flags} w.csv`), "amt,column_4\n10,\n1,200\n30,\n");
    expectQuiet(await flatdata("select amt t.csv"), "amt\n10\n20\n30\n");
  });

  test.each(["stats --select b", "cat --to json"])("of JSON stops %s", async (args) =>
    expectLine(await flatdata(args, '["a","b"]\n[1,2]\n[1,2,3]\n'), 1, /Row 3 has a value past/),
  );

  test("short rows and odd names pass as typed", async () =>
    expectQuiet(await flatdata("sort 1", ",a,a\ny,1,2\nx,3\n"), ",a,a\nx,3\ny,1,2\n"));
});

describe("JSON", () => {
  test.each([
    ["count", '[[1,"x"],[2,"y"],[3,"z"]]'],
    ["count --path data", '{"data":[["x",true],["y",false],["z",true]]}'],
  ])("%s doubts a first array of data", async (args, input) => {
    const result = await flatdata(args, input);
    expectLine(result, 0, /looks like data.*--no-header/);
    expect(result.stdout).toBe("2\n");
    expectQuiet(await flatdata(`${args} --no-header`, input), "3\n");
  });

  test("an array of names is the header", async () =>
    expectQuiet(await flatdata("select n", '[["n","s"],[2,"y"]]'), "n\n2\n"));

  test("count takes late keys, but no broken row", async () => {
    const lines = '{"id":1}\n{"id":2,"u":3}\n';
    for (const args of ["count", "count --skip-bad-rows"]) expectQuiet(await flatdata(args, lines), "2\n");
    expectQuiet(await flatdata("count --skip-footer 1", `${lines}{"v":1}\n`), "2\n");
    expectLine(await flatdata("count", `${lines}{"u":3,"v":}\n`), 1, /line 3/);
  });
});

test("TSV that a reader of CSV would change is told of in a pipe", async () => {
  const { shell } = folderWith({ "q.tsv": 'name\tnote\nAl\t"Q"\nBo\tx, y\n' });
  expectLine(await shell("flatdata select note q.tsv | cat"), 0, /--to csv.*--from tsv/);
  expectLine(
    await shell("flatdata filter name=Bo q.tsv | flatdata select note --from tsv | cat"),
    0,
    /commas/,
  );
  expectQuiet(await shell("flatdata select name q.tsv | cat"), "name\nAl\nBo\n");
  const values = '{"note":"\\"Q\\""}\n{"note":"x, y"}\n';
  expectQuiet(await shell("flatdata select note --to csv q.tsv | flatdata cat --to json"), values);
  expectQuiet(await shell("flatdata select note --to tsv q.tsv | flatdata cat --from tsv --to json"), values);
});

test("a column on the right of != is reported, as it is taken for text", async () => {
  expectLine(await flatdata(["filter", "a!=b"], "a,b\n1,1\n"), 0, /cannot be a column/);
});

describe("a file's notation", () => {
  const files = {
    "bk.csv": "who;amt;d\nA;-1.200,50;13/01/2031\nB;1.000;01/03/2031\nB;2.000;02/01/2031\n",
    "l.csv": "who,n\nB,1.5\n",
    "r.csv": "who;amt\nB;1.000\n",
  };

  test.each([
    ["--decimal , --dates dmy", "--decimal , --dates dmy", "01/03/2031"],
    ["--decimal , --dates dmy --types amt:number,d:date", "", "2031-03-01"],
  ])("survives a pipe with %j and then %j", async (first, second, day) => {
    const script = `flatdata filter who=B ${first} bk.csv | flatdata aggregate 'sum(amt),max(d)' ${second}`;
    const { stdout, stderr } = await folderWith(files).shell(script);
    expect(stdout).toContain(`\n3000,${day}`);
    expect(stderr).toMatch(/^[^\n]*as the separator[^\n]*\n$/);
  });

  test("is doubted for the semicolons of a join's right file", async () => {
    const { shell } = folderWith(files);
    const { stdout, stderr } = await shell(
      "flatdata join who l.csv r.csv -o j.parquet && flatdata select n,amt j.parquet --to json",
    );
    expect(stdout).toBe('{"n":1.5,"amt":"1.000"}\n');
    expect(stderr).toContain("--decimal");
  });
});
