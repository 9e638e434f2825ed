import { expect, test } from "vitest";
import { Parser, parseCsv } from "../../src/index.js";
import { CHUNK_SIZES, parseEvents, writeAll } from "../drive.js";

const mysql = { format: "tsv", dialect: "mysql" };
const nuls = { dropNulPadding: true };

// biome-ignore format: one case a line
test.each([
  ['a||"b||c"|||d\n', { separator: "||" }, [["a", "b||c", "|d"]]],
  ["id¬®\n1¬\n", { separator: "¬" }, [["id", "®"], ["1", ""]]],
  ['  a \t "b c"  \n \n"" d', { separator: "whitespace" }, [["a", "b c"], ["", "d"]]],
  ["a\\\tb\t\\N\t\\0\\\\N\nx\r\\\ny\\n\r\n", mysql, [["a\tb", "", "\0\\N"], ["x\r\ny\n"]]],
  ['id,name\r\n1,"Al"\x1a', {}, [["id", "name"], ["1", "Al"]]],
  ['a,b\n1,"Al"\x1a\r\n', {}, [["a", "b"], ["1", "Al"]]],
  ["a,b\r\n\x1a\r\n", {}, [["a", "b"]]],
  ["a\r\n\x1a\r\n", {}, [["a"], ["\x1a"]]],
  [`a,b\n\x1a${"\0".repeat(300)}`, nuls, [["a", "b"]]],
  ["a,\0\x1ab\0\n", nuls, [["a", "\0\x1ab\0"]]],
  ["a\0", { ...nuls, separator: "\0" }, [["a", ""]]],
  ['\ufeff"id"\r\n"1"\r\n\ufeff"2"\r\n\ufeff', {}, [["id"], ["1"], ["2"]]],
  ["a,b\n  \n1,2\n\t", { skipSpaceLines: true }, [["a", "b"], ["1", "2"]]],
  ["a\n  \n", { skipSpaceLines: true }, [["a"], ["  "]]],
])("%j with %j", (text, options, rows) => {
  for (const size of CHUNK_SIZES) expect(parseEvents(Buffer.from(text), { ...options, size })).toEqual(rows);
});

test("UTF-16 may end in a single 0x1A", () => {
  expect(parseCsv(Buffer.concat([Buffer.from("\ufeffa,b\r\n", "utf16le"), Buffer.of(0x1a)]))).toEqual([
    ["a", "b"],
  ]);
});

test("endless NULs are not held for ever", () => {
  const parser = new Parser("csv", { ...nuls, maxRowBytes: 100 });
  expect(() => [...parser.push(new Uint8Array(2 ** 24 + 200))]).toThrow("maxRowBytes");
});

test("a long separator is quoted only where a reader would find it", () => {
  const text = writeAll([["a|b", "c|", "|d", "e||f", "g|"]], "csv", { separator: "||" }).toString();
  expect(text).toBe('a|b||"c|"|||d||"e||f"||g|\r\n');
  expect(() => writeAll([["a|", "b"]], "csv", { separator: "||", quote: false })).toThrow("needs quotes");
});

test.each(["", "123456789", "ééééé", "a\n", '|"', "\ud83d"])("%j is no separator", (separator) => {
  expect(() => new Parser("csv", { separator })).toThrow(/separator/);
});

test("a row of endless commas is refused as soon as it has too many fields", () => {
  const parser = new Parser("csv", { maxFields: 1000 });
  expect(() => [...parser.push(",".repeat(1000))]).toThrow(/more than 1000 fields at row 1.*maxFields/);
  expect(() => parseCsv(",".repeat(2e6))).toThrow("more than 2000000 fields");
  expect(
    parseEvents(writeAll([["a", "b"], ["c"]], "lazyrow"), { format: "lazyrow", maxFields: 1, skip: true }),
  ).toEqual([{ code: "too-many-fields", row: 1, line: 1, field: 2 }, ["c"]]);
});

test.each([{ fieldsPerRecord: 0 }, { fieldsPerRecord: 0, ragged: true }, { strict: true }])(
  "with %j, a space before a quote gets advice that works",
  (options) => {
    const text = 'a,b,c\n1, "x, y",3\n';
    expect(() => parseCsv(text, options)).toThrow("trimLeadingSpace: true");
    expect(parseCsv(text, { ...options, trimLeadingSpace: true })[1]).toEqual(["1", "x, y", "3"]);
    expect(() => parseCsv('a,b\n1,"x, ""y""",3\n1, "x"', options)).not.toThrow("trimLeadingSpace");
  },
);

test.each([
  ['"a', {}, "quote"],
  ['"a"b', {}, "quote"],
  ['a"b', { strict: true }, "quote"],
  ["a\nb,c", { strict: true }, "field"],
  ["a\nb,c", { fieldsPerRecord: 0, ragged: true }, "field"],
  ['a,b\n1, "x,y"', { fieldsPerRecord: 0 }, "field"],
  ["a,b", { maxFields: 1 }, "field"],
  ["a,\xff", {}, "UTF-8"],
  ["a,\x81", { encoding: "shift_jis" }, "UTF-8"],
])("the first word of a kind in the message for %j with %j is %s", (text, options, word) => {
  const errors = [];
  parseCsv(Buffer.from(text, "latin1"), { ...options, onError: (error) => errors.push(error.message) });
  expect(
    ["quote", "field", "UTF-8"].find((kind) => errors[0].toLowerCase().includes(kind.toLowerCase())),
  ).toBe(word);
});

test.each([
  ["euc-kr", "8c63", "똠"],
  ["big5", "8740", "䏰"],
])("%s %s is read rightly or refused, and never garbled", (encoding, hex, character) => {
  const [event] = parseEvents(Buffer.from(hex, "hex"), { encoding });
  expect([[character], { code: "invalid-encoding", row: 1, line: 1, field: 1 }]).toContainEqual(event);
});

test("legacy encodings are read as browsers read them", () => {
  expect(parseCsv(Buffer.from("82a07f0a1a", "hex"), { encoding: "shift_jis" })).toEqual([["あ\x7f"]]);
  expect(parseCsv(Buffer.from("a2e39439fc36", "hex"), { encoding: "gbk" })).toEqual([["€😀"]]);
});
