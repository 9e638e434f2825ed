import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { expectLine, expectQuiet, flatdata, folderWith } from "./binary.js";

test.each([
  ["csv2json --no-header", "1,2\n", '{"column_1":"1","column_2":"2"}\n'],
  ["csv2json --header-rows 2 --skip-footer 1", "t,T\ns,C\n1,20\nend,,x\n", '{"t s":"1","T C":"20"}\n'],
  ["csv2tsv --header-rows 2", "t,T\ns,C\n1,20\n", "t s\tT C\n1\t20\n"],
  ["count --skip-footer 1", "a,b\n1,2\n  \n3,4\nTotal\n", "2\n"],
  ["csv2tsv -q", 'a,"b""\nc"\n', '"a"\t"b""\nc"\n'],
  ["csv2csv -d || --output-separator ¬", "a||b\n", "a¬b\n"],
  ["tsv2csv --tsv mysql", "a\\\tb\t\\N\n", "a\tb,\n"],
  ["count", gzipSync('[\n{"a":1},\n{"a":2}\n]'), "2\n"],
  ["select b", '{"a":1,"b":2}\n', "b\n2\n"],
  ["count", "a\x1fb\x1e1\x1f2\x1e", "1\n"],
])("%s (%#)", async (args, input, output) => expectQuiet(await flatdata(args, input), output));

// biome-ignore format: one case a line
test.each([
  ["csv2json", "399.1,74.3\n401.1,73.7\n403.0,74.3\n", "--no-header", '{"column_1":"399.1","column_2":"74.3"}'],
  ["csv2json", "7.5,7.5\n1.5,2.5\n3.5,4.5\n", "--no-header", '{"column_1":"7.5","column_2":"7.5"}'],
  ["csv2json", "t,T\ns,C\n1,20\n2,21\n", "--header-rows 2", '{"t s":"1","T C":"20"}'],
  ["csv2json", 'a,b,c\n1, "x, y",3\n', "--trim", '{"a":"1","b":"x, y","c":"3"}'],
  ["csv2json", "a,b\n1,2\n3,4\n5,6,7\n", "--keys a,b,column_3 --header-rows 1", '{"a":"1","b":"2","column_3":""}'],
  ["select d", "c,d\na,1,3\nb,2,4\n", "--keys column_1,c,d --skip-lines 1", "d\n3\n4"],
])("the advice of %s works (%#)", async (args, input, advice, firstRows) => {
  expect((await flatdata(args, input)).stderr).toContain(advice);
  const { stdout, stderr } = await flatdata(`${args} ${advice}`, input);
  expect({ start: stdout.slice(0, firstRows.length), stderr }).toEqual({ start: firstRows, stderr: "" });
});

test("other keys for a header below a title lose no row, and give none too many", async () => {
  const input = "Prices 2031\n\nitem,,eur\npen,x,2\n";
  expect((await flatdata("csv2json", input)).stderr).toContain("--keys item,column_2,eur --header-rows 1");
  expect((await flatdata("csv2json --keys a,b,c --header-rows 1", input)).stdout).toBe(
    '{"a":"pen","b":"x","c":"2"}\n',
  );
});

test("--skip-bad-rows tells the first few and the total", async () => {
  const folder = folderWith({ "in.csv": `a,b\n${"1,2\n1,2\n3,4,5\n".repeat(8)}` });
  const { stdout, stderr, code } = await folder.flatdata("csv2json --skip-bad-rows in.csv");
  expect({ stdout, code }).toEqual({ stdout: '{"a":"1","b":"2"}\n'.repeat(16), code: 0 });
  expect(stderr).toMatch(
    /^flatdata: in.csv: Skipping.*line 4.*\n(.*Skipping.*\n){4}.*Skipped 8 bad rows.\n$/,
  );
});

test("-d with no CSV side is a notice, as are JSON Lines in a .json file", async () => {
  expectLine(await flatdata("tsv2record -d ;", "a\tb\n"), 0, /-d has no effect/);
  expectLine(await folderWith().flatdata("csv2json -o out.json", "a\nx\n"), 0, /out.json.*--array/);
});

test("a row of very many fields is counted, and refused where it would become strings", async () => {
  expectQuiet(await flatdata("count -d , --max-fields 9", "a,b\n1,2\n"), "1\n");
  expectLine(await flatdata("csv2json -d ,", ",".repeat(2_000_000)), 1, /--max-fields/);
  expectQuiet(await flatdata("count -d ,", ",".repeat(2_000_000)), "0\n");
});
