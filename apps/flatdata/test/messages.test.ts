import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { version } from "../package.json";
import { expectLine, expectQuiet, flatdata } from "./binary.js";

const latin1 = (text) => Buffer.from(text, "latin1");
const titled = "Sales report 2031\n\nid,total\n1,2.5\n";
// "Москва" and "Оплата по счету за услуги" in windows-1251.
const russian = latin1(
  "a,b\n\xcc\xee\xf1\xea\xe2\xe0,\xce\xef\xeb\xe0\xf2\xe0 \xef\xee \xf1\xf7\xe5\xf2\xf3 \xe7\xe0 \xf3\xf1\xeb\xf3\xe3\xe8\n",
);

test.each([
  ["csv2tsv", "a;b\n1,5;2\n3;4\n", "a\tb\n1,5\t2\n3\t4\n", /';' as the separator.*-d/],
  ["csv2tsv", Buffer.from("a,é\n", "utf16le"), "a\té\n", /utf-16le.*--encoding/],
  ["csv2tsv", 'a,b\n"x "y" z",1\n"p "q" r",2\n', 'a\tb\nx "y" z\t1\np "q" r\t2\n', /Stray.*row 2.*--strict/],
  ["csv2tsv", 'a,b\n"x\\"y",1\n', 'a\tb\nx\\"y\t1\n', /--escape '\\'/],
  ["csv2tsv", 'a,b\n1,"x\ny"\n"\t",2\n', "a\tb\n1\tx\\ny\n\\t\t2\n", /row 2, field 2.*--tsv/],
  ["csv2tsv", 'a\n""\n', "a\n\n", /blank lines.*row 2.*--tsv quoted/],
  ["csv2tsv", "a, b\n1, 2\n", "a\t b\n1\t 2\n", /--trim/],
  ["csv2json", titled, '{"id":"1","total":"2.5"}\n', /title of 2 lines.*--skip-lines/],
  ["csv2json", "a,a\n1,2\n", '{"a":"1","a_2":"2"}\n', /repeated names/],
  ["tsv2record", '"a"\t"b"\n', '"a"\x1f"b"\x1e', /--tsv quoted/],
  ["tsv2record", "a,b\n1,2\n", "a,b\x1e1,2\x1e", /looks like csv/],
  ["count --from csv", '{"a":1}\n{"a":2}\n', "1\n", /--from json/],
  ["count", "a,b\n1,2\n,\n", "2\n", /empty rows/],
  ["csv2tsv --encoding auto", latin1("a,\x80 caf\xe9"), "a\t€ café\n", /windows-1252.*byte 3/],
  ["csv2tsv --encoding auto", russian, "a\tb\nМосква\tОплата по счету за услуги\n", /windows-1251/],
])("%s tells once of a guess or repair (%#)", async (args, input, output, notice) => {
  const result = await flatdata(args, input);
  expect(result.stdout).toBe(output);
  expectLine(result, 0, notice);
});

test.each([
  ["csv2tsv --quiet", "a;b\n1;2\n", "a\tb\n1\t2\n"],
  ["csv2tsv --strict", "a;b\n1;2\n", "a;b\n1;2\n"],
  ["csv2tsv", titled, "Sales report 2031\nid\ttotal\n1\t2.5\n"],
  ["csv2tsv", Buffer.from("\ufeffa,é\r\n", "utf16le"), "a\té\n"],
  ["csv2tsv --encoding auto", "a,é\n", "a\té\n"],
  ["csv2tsv --encoding latin1", latin1("a,\x80\n"), "a\t€\n"],
  ["json2tsv --encoding latin1", latin1('{"a":"\x80"}'), "a\n€\n"],
])("%s has nothing to tell (%#)", async (args, input, output) =>
  expectQuiet(await flatdata(args, input), output),
);

test("--encoding auto waits for the first byte beyond ASCII", async () => {
  const ascii = "a,b\n".repeat(600_000);
  expect((await flatdata("csv2csv --encoding auto", latin1(`${ascii}\xe9,x\n`))).stdout).toBe(
    `${ascii}é,x\n`,
  );
});

test.each([
  ["csv2record --columns 10 --strict", "a,b,c\n", /Expected 10 fields but found 3 at row 1/],
  ["json2csv -c 2", "[1,2]\n[3]\n", /Expected 2 fields but found 1 at row 2/],
  ["csv2tsv --strict", "a,b\n1\n", /row 2.*--strict/],
  ["csv2tsv --strict", 'a"b\n', /quote.*--strict/],
  ["csv2tsv --strict", '"a\tb"\n', /row 1, field 1.*--tsv escaped/],
  ["csv2tsv", 'a,b\n1,"x\n', /Unclosed quote at row 2, line 2, field 2.*--quote none/],
  ["csv2tsv", latin1("a,b\n1,caf\xe9\n"), /Invalid UTF-8.*row 2, line 2, field 2.*--encoding windows-1252/],
  ["csv2tsv", russian, /--encoding windows-1251/],
  ["csv2tsv --max-row-bytes 8", "0123456789,x\n", /--max-row-bytes/],
  ["csv2json", "a,b\n1,2\n1,2,3\n", /row 3.*--keys/],
  ["csv2record", "a,b\n1,\x1e\n", /cannot hold.*row 2, field 2.*lazyrow/],
  ["lazyrow2csv", latin1("\x09\0\0\0\x01\0"), /truncated/],
  ["json2csv", '{"a":1}\n{"a":\x1b[2J}\n', /^[^\p{Cc}]*Invalid JSON[^\p{Cc}]*line 2[^\p{Cc}]*\n$/u],
  ["json2csv", "5\n", /neither an object nor an array/],
  ["csv2tsv", "PK\x03\x04\x14\0\0\0\x08\0", /zip archive is cut short/],
  ["csv2tsv", gzipSync("a,b\n".repeat(99)).subarray(0, 20), /gzip.*cut short/],
  ["csv2tsv missing.csv", "", /Cannot read missing.csv: no such file/],
])("%s fails in one line (%#)", async (args, input, message) =>
  expectLine(await flatdata(args, input), 1, message),
);

test("the rows before a fault reach stdout", async () => {
  expect((await flatdata("csv2tsv", 'a,b\n1,"x\n')).stdout).toBe("a\tb\n");
});

test.each([
  ["csv2tvs", /Did you mean csv2tsv\?/],
  ["csv2tsv --strcit", /Did you mean --strict\?/],
  ["csv2json --quote-all", /Unknown option/],
  ["csv2tsv a.csv b.tsv", /-o/],
  ["csv2tsv -i a.csv b.tsv", /two inputs/],
  ["csv2tsv -d ;;;;;;;;;", /one ASCII character/],
  ['csv2tsv -d "', /separator and quote must differ/],
  ["csv2tsv -c 1.5", /whole number/],
  ["csv2tsv --encoding klingon", /windows-1252/],
  ["csv2tsv --strict --encoding auto", /guesses nothing/],
  ["csv2json -c 3 --keys a,b", /--columns is 3, but --keys names only 2/],
  ["select", /columns.*select --help/],
])("%s is bad usage", async (args, message) => expectLine(await flatdata(args), 2, message));

test("help fits a screen, and each command has its own", async () => {
  const { stdout, code } = await flatdata("--help");
  expect(code).toBe(0);
  expect(stdout).toMatch(/^(.{0,80}\n){10,24}$/);
  expect(await flatdata([])).toMatchObject({ stderr: stdout, code: 2 });
  expect((await flatdata("record2csv --help")).stdout).toMatch(/--quote-all.*Examples/s);
  expect((await flatdata("help view")).stdout).toMatch(/--rows/);
  expectQuiet(await flatdata("--version"), `${version}\n`);
});

test("the flags that commands share have two pages, and a command's own help leaves them out", async () => {
  const [reading, writing, sort] = await Promise.all(
    ["help reading", "help writing", "sort --help"].map((args) => flatdata(args)),
  );
  expect([reading.stdout, writing.stdout]).toEqual([
    expect.stringContaining("--skip-lines"),
    expect.stringContaining("--crlf"),
  ]);
  expect(sort.stdout).toMatch(/--reverse.*Examples.*help reading/s);
  expect(sort.stdout).not.toContain("--skip-lines");
  expect(reading.stdout + writing.stdout).toMatch(/^(.{0,80}\n)+$/);
});

test.each([
  ["mutate", /Did you mean derive\?/],
  ["put", /Did you mean derive\?/],
  ["groupby", /Did you mean aggregate\?/],
  ["uniq", /use dedupe/],
  ["csv2tsv -o out.parquet", /would hold tsv.*csv2parquet/],
  ["cat -o out.csv.xz", /Cannot write/],
])("%s names what to use", async (args, message) => expectLine(await flatdata(args), 2, message));
