import { enumerate } from "@procflow/iter";
import { expect, test } from "vitest";
import {
  fromCsvToLazyRows,
  fromCsvToRows,
  fromRecordToLazyRows,
  fromRecordToRows,
  fromTsvToLazyRows,
  fromTsvToRows,
  ParseError,
} from "../../src/index.js";
import { live, outcome, readAtEveryCut } from "../drive-rows.js";

const readers = {
  csv: [fromCsvToRows, fromCsvToLazyRows],
  tsv: [fromTsvToRows, fromTsvToLazyRows],
  record: [fromRecordToRows, fromRecordToLazyRows],
};
const latin1 = (text) => Buffer.from(text, "latin1");
const strays = '"say "hi" now",2\n"a"b,3\nc,4';

// biome-ignore format: one case a line
test.each([
  ["a BOM before a quote", "csv", '\ufeff"sku",n', {}, [["sku", "n"]]],
  ["UTF-16LE with tabs", "tsv", Buffer.from("\ufeffa\té\r\n1\t🙂", "utf16le"), {}, [["a", "é"], ["1", "🙂"]]],
  ["windows-1252", "csv", latin1("\x80,\xe9"), { encoding: "windows-1252" }, [["€", "é"]]],
  ["mixed line ends", "csv", "p,q\n1,2\r\n3,4\r5,6", {}, [["p", "q"], ["1", "2"], ["3", "4"], ["5", "6"]]],
  ["inch marks", "csv", '3" nail,8\n5" bolt,2', {}, [['3" nail', "8"], ['5" bolt', "2"]]],
  ["stray quotes", "csv", strays, { lazyQuotes: true }, [['say "hi" now', "2"], ['"a"b', "3"], ["c", "4"]]],
  ["a quote left open before a quoted field", "csv", '"oops,1\n2,"b"', { lazyQuotes: true }, [['"oops', "1"], ["2", "b"]]],
  ["a space before a quote", "csv", '7, "Bath, UK"', { trimLeadingSpace: true }, [["7", "Bath, UK"]]],
  ["a comment with a quote", "csv", '# 9" gauge\n1,#red', { comment: "#" }, [["1", "#red"]]],
  ["numbers", "csv", "00501,12e3,9007199254740993", {}, [["00501", "12e3", "9007199254740993"]]],
  ["a sep= line", "csv", "\ufeffsep=;\r\na,b;c", {}, [["a,b", "c"]]],
  ["a sep= line against the option", "csv", "sep=;\na|b;c", { separator: "|" }, [["a", "b;c"]]],
  ["an escape character", "csv", '"a\\"b\\\\","C:\\new"', { escape: "\\" }, [['a"b\\', "C:\\new"]]],
  ["no quoting", "csv", '"a,b"', { quote: false }, [['"a', 'b"']]],
  ["blank lines", "csv", 'a\n\r\n""\n,\n\n', {}, [["a"], [""], ["", ""]]],
  ["kept blank lines", "csv", "a\n\nb\n", { skipBlankLines: false }, [["a"], [""], ["b"]]],
  ["skipped lines", "csv", latin1('"\xe9\n\na'), { skipLines: 2 }, [["a"]]],
  ["decimal commas, sniffed", "csv", "kg;eur\n1,5;2,25", { sniff: true }, [["kg", "eur"], ["1,5", "2,25"]]],
  ["a title, sniffed", "csv", "Prices\nkg;eur\n1,5;2,25", { sniff: true }, [["Prices"], ["kg", "eur"], ["1,5", "2,25"]]],
  ["plain TSV", "tsv", '"hi"\tD:\\new', {}, [['"hi"', "D:\\new"]]],
  ["escaped TSV", "tsv", "a\\tb\\\\n\t\\r\\n\\x\\", { dialect: "escaped" }, [["a\tb\\n", "\r\n\\x\\"]]],
  ["quoted TSV", "tsv", '"a\tb"\tc', { dialect: "quoted" }, [["a\tb", "c"]]],
  ["records", "record", '\ufeff"a\n\x1f\x1e\x1eb', {}, [['\ufeff"a\n', ""], [""], ["b"]]],
])("%s", async (_, format, input, options, rows) => {
  const [toRows, toLazyRows] = readers[format];
  expect(await readAtEveryCut(input, toRows(options))).toEqual({ items: rows });
  expect((await readAtEveryCut(input, toLazyRows(options))).items.map((row) => row.toArray())).toEqual(rows);
});

// biome-ignore format: one case a line
test.each([
  [latin1("a,b\n1,caf\xe9\n"), {}, 1, "invalid-utf8", /UTF-8.*row 2, line 2, column 2.*encoding/],
  [strays, {}, 0, "stray-quote", /quote.*row 1, line 1, field 1.*lazyQuotes/],
  ['p,q\r\n"a\r\nb",1\r\n2,"oops\r\n3,4', {}, 2, "unclosed-quote", /quote at row 3, line 4, field 2/],
  ['a\n3" nail', { strict: true }, 1, "bare-quote", /quote.*row 2, line 2, field 1.*strict/],
  ["a,b\n\n1,2,3", { fieldsPerRecord: 0 }, 1, "field-count", /2 fields but found 3 at row 2, line 3, field 3/],
])("%j fails with its place", async (input, options, goodRows, code, message) => {
  const { items, error } = await readAtEveryCut(input, fromCsvToRows(options));
  expect(items).toHaveLength(goodRows);
  expect(error).toBeInstanceOf(ParseError);
  expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
});

test("onError hears of a bad row between its neighbours", async () => {
  const log = [];
  const reader = fromCsvToRows({ onError: (error) => log.push(error.line) });
  await enumerate(['a\n"b"c\nd\n"e\nf'])
    .transform(reader)
    .forEach((row) => log.push(row[0]));
  expect(log).toEqual(["a", 2, "d", 4, "f"]);
});

test("a sniffed file's first quote may come after 30,000 plain rows", async () => {
  const { items } = await outcome([`a;b\n${"1;2\n".repeat(30_000)}"x;y";z`], fromCsvToRows({ sniff: true }));
  expect(items.at(-1)).toEqual(["x;y", "z"]);
});

test("a live source's row does not wait for more input", async () => {
  expect(await enumerate(live("a,b\n1,")).transform(fromCsvToRows()).first).toEqual(["a", "b"]);
});

test("two passes of one reader can overlap", async () => {
  const reader = fromCsvToRows();
  const pass = (letter) =>
    enumerate(`${letter},"${letter}"\n`.repeat(50))
      .map(async (text) => text)
      .transform(reader)
      .collect();
  expect(await Promise.all([pass("a"), pass("b")])).toEqual([
    Array(50).fill(["a", "a"]),
    Array(50).fill(["b", "b"]),
  ]);
});

test("flatten leaves rows whole straight after a reader, and only there", async () => {
  const rows = enumerate(["a,b\n"]).transform(fromCsvToRows());
  expect(await rows.flatten().collect()).toEqual([["a", "b"]]);
  expect(await rows.filter(Boolean).flatten().collect()).toEqual(["a", "b"]);
});

test.each([
  [{ delimiter: ";" }, /fromCsvToRows: unknown option "delimiter".*separator/],
  [{ separator: "a\nb" }, /separator must be.*"a\\nb"/],
  [{ separator: '"' }, /must differ/],
  [{ fieldsPerRecord: -2 }, /fieldsPerRecord.*-2/],
  [{ encoding: "klingon" }, /encoding.*"klingon"/],
  [{ strict: true, lazyQuotes: true }, /exclude/],
  [enumerate([]), /\.transform\(fromCsvToRows\(\)\)/],
])("bad options throw at the call: %j", (options, message) => {
  expect(() => fromCsvToRows(options)).toThrow(message);
});
