import { once } from "node:events";
import { expect, test } from "vitest";
import { expectLine, expectQuiet, flatdata, folderWith, startFlatdata } from "./binary.js";

const days = "id,day\n1,15.01.2031\n2,01.12.2031\n3,28.02.2030\n";

test.each([
  ["sort c:natural,t:number:desc", "c,t\nx10,5\nx2,9\nx2,10\n", "c,t\nx2,10\nx2,9\nx10,5\n"],
  ["sort c,t:asc --reverse", "c,t\na,1\nb,2\nb,1\n", "c,t\nb,1\nb,2\na,1\n"],
  ["sort t:desc", "t:desc,t\nb,2\na,1\n", "t:desc,t\na,1\nb,2\n"],
  ["sort day --types day:string", days, "id,day\n2,01.12.2031\n1,15.01.2031\n3,28.02.2030\n"],
  ["filter day<1.1.2031 --dates dmy", days, "id,day\n3,28.02.2030\n"],
  ["filter p>0.02 --decimal ,", 'p,q\n"0,05",a\n"0,01",b\n', 'p,q\n"0,05",a\n'],
  [
    "csv2json --types p:amount,d:date",
    "p,d\n($1.50),15 Jan 2031\n",
    '{"p":-1.50,"d":"2031-01-15T00:00:00.000Z"}\n',
  ],
])("%s", async (args, input, output) => expectQuiet(await flatdata(args, input), output));

test.each([
  ["stats --select v", "v,w\nNA,a\n8,a\n-,a\n80,a\nNA,a\n", /,88,44,/],
  ["sort v", "v,w\n01/02/2031,b\n02/01/2031,a\n", /a\n.*b\n/],
  ["csv2json --types v:number", "v,w\n5.00-,a\n", /"v":-5.00/],
  ["csv2json --types v:number -d ;", "v;w\n1.200;a\n", /"v":1200/],
  ["csv2json --types v:date", "v,w\n1/15/31 2:30 PM,a\n", /2031-01-15T14:30/],
  ["csv2json --types auto -d ;", "v;w\n1.814,74 €;a\n", /"v":1814.74/],
  ["filter v>1", `v,w\n${"0,a\n".repeat(1000)}$5,a\n`, /^v,w\n5,a\n$/],
])("the advice of %s works", async (args, input, output) => {
  const { shell } = folderWith({ "in.csv": input });
  const command = `flatdata ${args.replace(/[;>]/g, "\\$&")} in.csv`;
  const [flags] = /(?<=[Uu]se)(?: --\w+ \S+)+/.exec((await shell(command)).stderr);
  expectQuiet(await shell(command + flags), expect.stringMatching(output));
});

test("filter passes rows of a slow pipe on at once", async () => {
  const child = startFlatdata(["filter", "ms>100", "--from", "csv", "-d", ","]);
  child.stdin.write("ms,host\n12.5,a\n123.456,b\n");
  let output = "";
  while (!output.includes("123.456,b\n")) output += await once(child.stdout, "data");
  expect(output).toBe("ms,host\n123.456,b\n");
});

test("threads read values as one does, and refuse a second unit at its place", async () => {
  const rows = Array.from(
    { length: 30000 },
    (_, at) => `${1 + (at % 28)}.01.2031,${at < 20000 ? "" : "$"}${at}.50-\n`,
  );
  const { shell } = folderWith({
    "in.csv": `day,sum\n${rows.join("")}`,
    "two.csv": `day,sum\n${rows.join("")}1.1.2031,€1\n${rows[0].repeat(9999)}`,
  });
  const run = (args, jobs) => shell(`FLATDATA_RANGE_BYTES=20000 flatdata ${args} -j ${jobs}`);
  for (const args of ["stats --types sum:amount in.csv", "filter 'day>27.1.2031' in.csv"])
    expect(await run(args, 2)).toEqual(await run(args, 1));
  expectLine(await run("stats --select sum --types sum:amount two.csv", 2), 1, /is in "€".*row 30002/);
});
