import { expect, test } from "vitest";
import { flatdata, folderWith } from "./binary.js";

/** The flags that a message names, as they would be pasted into a shell. */
const ADVICE =
  /(?<=\. )(?:--|-d )[\w-]*(?: ?(?:--[\w-]+|\d+|none|quoted|mysql|whitespace|'[^']*'|\w+,[\w,]+))*/;

test.each([
  ["count", "399.1,74.3\n401.1,73.7\n403.0,72.7\n", "--no-header", "3\n"],
  [
    "csv2json",
    "0,0\n1,2\n",
    "--no-header",
    '{"column_1":"0","column_2":"0"}\n{"column_1":"1","column_2":"2"}\n',
  ],
  ["count", "Scan of water\n\n1.5,2\n3,4\n", "--no-header --skip-lines 2", "2\n"],
  [
    "csv2json",
    "Meetings,,\nHost,Place,Topic\nAl,Bath,Roads\n",
    "--skip-lines 1",
    '{"Host":"Al","Place":"Bath","Topic":"Roads"}\n',
  ],
  ["csv2json", "t,T\ns,C\n1,20\n", "--header-rows 2", '{"t s":"1","T C":"20"}\n'],
  ["select d", "c,d\na,1,3\nb,2,4\n", "--keys column_1,c,d --skip-lines 1", "d\n3\n4\n"],
  ["count", 'sku\ttitle\tqty\nA1\t"Big pan\t3\nA2\tLid 12"\t4\n', "--quote none", "2\n"],
  ["tsv2json", 'id\tname\n1\t"Al\nLee"\n', "--tsv quoted", '{"id":"1","name":"Al\\nLee"}\n'],
  ["tsv2json", "id\tname\n1\tAl\\\nLee\n", "--tsv mysql", '{"id":"1","name":"Al\\nLee"}\n'],

  ["csv2json", 'a,b,c\n1, "x, y",3\n', "--trim", '{"a":"1","b":"x, y","c":"3"}\n'],
  ["csv2json", 'id,text\n1,"a \\"b\\" c"\n', "--escape '\\'", '{"id":"1","text":"a \\"b\\" c"}\n'],
  ["csv2json", "Betrag\n1,5\n2,25\n", "-d ';'", '{"Betrag":"1,5"}\n{"Betrag":"2,25"}\n'],
  ["count", "# x y\n1.5 20\n2.5 21\n3.5 19\n", "--keys x,y --skip-lines 1", "3\n"],
  ["count", "id|name\n1|Al\n2|Jo\n(2 rows)\n", "--skip-footer 1", "2\n"],
])("%s of %j advises %s, which reads it", async (command, input, flags, output) => {
  const folder = folderWith({ input });
  const { stderr } = await folder.shell(`flatdata ${command} < input`);
  const lines = stderr.trimEnd().split("\n");
  expect(ADVICE.exec(lines.findLast((line) => !line.endsWith("See the advice above.")))?.[0]).toBe(flags);
  const followed = await folder.shell(`flatdata ${command} ${flags} < input`);
  expect(followed).toMatchObject({ stdout: output, code: 0 });
  expect(followed.stderr).toMatch(/^(flatdata: Reading .* as the separator.*\n)?$/);
});

test.each([
  [
    "Konto;Giro\nStand;1,00\n\nDatum;Betrag;Name\n02.01.2031;-20,5;Laden\n",
    { Datum: "02.01.2031", Betrag: "-20,5", Name: "Laden" },
  ],
  [
    "Meetings,,\nHost,Date,Purpose\nNorth,Oct-14,Schools\n",
    { Host: "North", Date: "Oct-14", Purpose: "Schools" },
  ],
  ["id¬name\n1¬Al\n", { id: "1", name: "Al" }],
  ["a||b\n1||2\n", { a: "1", b: "2" }],
  ["nm     abs\n400.5  0.1\n", { nm: "400.5", abs: "0.1" }],
])("csv2json reads %j with no flag", async (input, object) => {
  expect(await flatdata("csv2json", input)).toMatchObject({ stdout: `${JSON.stringify(object)}\n`, code: 0 });
});

test("a dump that is read as CSV is sent to TSV", async () => {
  const dump = "id\tname\n1\tAl\\\nLee\n";
  expect((await flatdata("count", dump)).stderr).toMatch(/--tsv mysql reads .* --from tsv\.\n$/);
  expect(await flatdata("count --tsv mysql --from tsv", dump)).toMatchObject({ stdout: "1\n", stderr: "" });
});

test.each(["csv2json < input", "csv2json input", "sort a input", "csv2json --quiet input"])(
  "%s gives the advice once when a doubt ends in an error",
  async (command) => {
    const folder = folderWith({ input: 'a,b,c\n1, "x, y",3\n' });
    const { stderr, code } = await folder.shell(`flatdata ${command}`);
    expect(stderr.match(/--trim/g)).toHaveLength(1);
    expect(stderr).toMatch(/beyond the 3 fields.*line 2.*\n$/);
    expect(code).toBe(1);
  },
);
