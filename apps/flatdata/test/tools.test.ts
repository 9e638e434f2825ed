import { expect, test } from "vitest";
import { expectLine, expectQuiet, flatdata, folderWith, outcome, startFlatdata } from "./binary.js";

const table = 'town,2031,e-mail,"a,b"\nBath,1,x,"two\nlines"\n';

test.each([
  ["count", table, "1\n"],
  ["count --no-header", table, "2\n"],
  ["count", "", "0\n"],
  ["count --quiet", "Sales report 2031\n\nid;total\n1;2,5\n", "1\n"],
  ["count --from record", "a\x1e1\x1e2\x1e", "2\n"],
  ["count --from json --no-header", '{"a":1}\n{"a":2}\n', "2\n"],
  ["count --from json --no-header", "[1]\n[2]\n", "2\n"],
  ["select 2031,town", table, "2031,town\n1,Bath\n"],
  ["select 3-1", table, "e-mail,2031,town\nx,1,Bath\n"],
  ["select 2031-e-mail", table, "2031,e-mail\n1,x\n"],
  ["select 4-", table, '"a,b"\n"two\nlines"\n'],
  ['select "a,b",1', table, '"a,b",town\n"two\nlines",Bath\n'],
  ["select 2 --no-header", "2,x\n3,y\n", "x\ny\n"],
  ["select b,a --from tsv", 'a\tb\n"1\t2\n', 'b\ta\n2\t"1\n'],
  ["select b --from json", '{"a":1,"b":2}\n', "b\n2\n"],
  ["view --no-header -n 1", "a,b\nccc,d\n", "a  b\n"],
])("%s (%#)", async (args, input, output) => expectQuiet(await flatdata(args, input), output));

test("the extension names the format", async () => {
  expectQuiet(await folderWith({ "in.TSV": 'a\n"1\n2\n' }).flatdata("count in.TSV"), "2\n");
});

test("select lists the columns when it finds none of that name or number", async () => {
  expectLine(
    await flatdata("select city", "id,\x1b[2Jx\n"),
    2,
    /no column "city".*2 columns.*id, \\u001b\[2Jx/,
  );
  expectLine(await flatdata("select 1-9", table), 2, /4 columns/);
});

test("view aligns wide characters and numbers, and shows control characters", async () => {
  expectQuiet(
    await flatdata("view", 'city,n,note\n東京,5,"a\nb"\nZürich,120,\x1b[2J\n'),
    "city      n  note\n──────  ───  ─────────\n東京      5  a\\nb\nZürich  120  \\u001b[2J\n",
  );
});

test("view stops reading an input that never ends", async () => {
  const child = startFlatdata(["view"]);
  child.stdin.write(`id,total\n${"1,2\n".repeat(30)}`);
  const result = await outcome(child);
  expect(result.stdout.trimEnd().split("\n")).toHaveLength(22);
  expectLine(result, 0, /first 20 rows/);
});

test("sniff reports the dialect", async () => {
  const input = Buffer.from("Ums\xe4tze im Jahr 2031\n\nStra\xdfe;Betrag\nx;1,5\n", "latin1");
  const dialect = {
    separator: ";",
    quote: '"',
    encoding: "windows-1252",
    skipLines: 2,
    columns: ["Straße", "Betrag"],
  };
  expect(JSON.parse((await flatdata("sniff --json", input)).stdout)).toEqual(dialect);
  expect((await flatdata("sniff", input)).stdout).toMatch(
    /^separator +';'\n.*skipLines +2\n.*1 {2}Straße\n/s,
  );
  const headless = await flatdata("sniff --json --no-header", "1\t2\n3\t4\n");
  expect(JSON.parse(headless.stdout)).toMatchObject({ separator: "\t", columns: ["column_1", "column_2"] });
});
