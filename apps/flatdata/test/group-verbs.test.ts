import { expect, test } from "vitest";
import { bin, expectLine, expectQuiet, flatdata, folderWith, outcome, start } from "./binary.js";

const ORDERS = 'id,city,"Total, net (€)"\n1,Bath,10\n2,York,5\n3,Bath,2.5\n3,Bath,2.5\n';

test.each([
  [
    ["aggregate", "n=count(), top = max(Total, net (€)),sum(1)", "--by", "city"],
    "city,n,top,sum_1\nBath,3,10,7\nYork,1,5,2\n",
  ],
  [["aggregate", '"a=b, c"=median("Total, net (€)"),count(*)'], '"a=b, c",count\n3.75,4\n'],
  [["aggregate", "count()", "--by", "id", "--pivot", "city"], "id,Bath,York\n1,1,0\n2,0,1\n3,2,0\n"],
  [["dedupe"], ORDERS.replace("3,Bath,2.5\n", "")],
  [
    ["dedupe", "--by", "city", "--keep", "last"],
    ORDERS.replace("1,Bath,10\n", "").replace("3,Bath,2.5\n", ""),
  ],
  [["head", "-n", "1", "--skip", "1", "--by", "city"], 'id,city,"Total, net (€)"\n3,Bath,2.5\n'],
  [["sample", "-n", "9", "--seed", "1"], ORDERS],
])("%j", async (args, expected) => {
  expectQuiet(await flatdata(args, ORDERS), expected);
});

test.each([
  [["aggregate", "m=avg(id)"], /Did you mean mean\?/],
  [["aggregate", "total"], /such as sum\(total\)/],
  [["aggregate", "sum(1-2)"], /sum takes one column/],
  [["join", "id", "--left", "--anti", "a.csv", "a.csv"], /--left and --anti exclude each other/],
  [["diff", "id", "--types", "x:number", "a.csv", "a.csv"], /"x", which neither file has/],
])("%j is refused", async (args, message) => {
  const result = await folderWith({ "a.csv": ORDERS }).flatdata(args, ORDERS);
  expect(result.stdout).toBe("");
  expect(result.code).not.toBe(0);
  expectLine(result, result.code, message);
});

test("--types applies to whichever file has the column", async () => {
  const folder = folderWith({
    "a.csv": "id,n\n01,1.50\n",
    "b.csv": "id,ok\n1,true\n",
    "c.csv": "id,n\n01,1.5\n02,3\n",
  });
  const joined = await folder.flatdata("join id --types id:number,n:number,ok:boolean --to json a.csv b.csv");
  expectQuiet(joined, '{"id":1,"n":1.5,"ok":true}\n');
  expectQuiet(await folder.flatdata("diff id --types n:number a.csv c.csv"), "change,id,n\nadded,02,3\n");
});

test.each([
  ["--loose", "BATH"],
  ["--trim", " Bath"],
])("a join without a match names %s, which then helps", async (flag, city) => {
  const folder = folderWith({ "a.csv": "id,city\n1,Bath\n", "b.csv": `n,city\n7,${city}\n` });
  expect((await folder.flatdata("join city a.csv b.csv")).stderr).toMatch(
    new RegExp(`No row has a match.*${flag}`),
  );
  expectQuiet(await folder.flatdata(`join city ${flag} a.csv b.csv`), "id,city,n\n1,Bath,7\n");
});

test.each([
  "aggregate count(),sum(n),stddev(n),p90(n),min(n),max(t),distinct(t),first(t),last(n) --by k",
  "dedupe --by k,t --keep last",
])("%s gives the same rows and warnings on three threads", async (command) => {
  const number = (id) => (id % 9973 === 9972 ? "none" : ((id * 7919) % 1009) / 10);
  const rows = Array.from(
    { length: 40_000 },
    (_, id) => `${(id * id) % 311},${number(id)},${"text ".repeat(id % 20)}\n`,
  );
  const folder = folderWith({ "in.csv": `k,n,t\n${rows.join("")}` });
  const run = (jobs) =>
    outcome(
      start(
        "env",
        ["FLATDATA_RANGE_BYTES=9000", process.execPath, bin, ...command.split(" "), "-j", jobs, "in.csv"],
        folder.path,
      ),
    );
  const [one, three] = await Promise.all([run("1"), run("3")]);
  expect(one.code).toBe(0);
  expect(one.stdout.split("\n").length).toBeGreaterThan(150);
  expect([three.stdout, three.stderr]).toEqual([one.stdout, one.stderr]);
});
