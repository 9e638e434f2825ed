import fc from "fast-check";
import { expect, test } from "vitest";
import { RawCell, TAG_DATE } from "../../src/internal.js";
import { writeAll } from "../drive.js";
import { writeTagged } from "../tagged.js";

const row = [undefined, 'a"b', 1.5, 5n, true, new Date(0), { a: 1 }, null, -Infinity];
const texts = ["", 'a"b', "1.5", "5", "true", "1970-01-01T00:00:00.000Z", '{"a":1}', "", "-Infinity"];
const keys = [..."abcdefghi"];

test.each(["csv", "tsv", "record", "lazyrow"])("%s holds the text without the tag", (format) => {
  expect(writeTagged([row, row], format)).toBe(writeAll([texts, texts], format).toString());
});

test("a row of one null is no blank line", () => {
  expect(writeTagged([[null], [1]], "csv")).toBe('""\r\n1\r\n');
});

test("JSON holds each value as its kind", () => {
  const line =
    '{"b":"a\\"b","c":1.5,"d":5,"e":true,"f":"1970-01-01T00:00:00.000Z","g":{"a":1},"h":null,"i":null}';
  expect(writeTagged([row], "json", { keys })).toBe(`${line}\n`);
  expect(writeTagged([row, row], "json", { keys, array: true })).toBe(`[\n${line},\n${line}\n]\n`);
});

test("JSON leaves out a missing key, but not a cell that a short row lacks", () => {
  const rows = [[undefined, undefined], [1], [undefined], [], [1, 2, 3]];
  expect(writeTagged(rows, "json", { keys: ["a", "b"] })).toBe(
    '{}\n{"a":1,"b":""}\n{"b":""}\n{"a":"","b":""}\n{"a":1,"b":2}\n',
  );
});

test("a type applies to texts, and a decimal comma does not apply to a tagged number", () => {
  const options = { keys: ["a"], types: ["number"], decimal: "," };
  expect(writeTagged([["1.500"], [1.125], [null], [undefined]], "json", options)).toBe(
    '{"a":1500}\n{"a":1.125}\n{"a":null}\n{}\n',
  );
  expect(() => writeTagged([[true]], "json", options)).toThrow("does not fit its type");
  expect(() => writeTagged([[1.125]], "json", { ...options, types: ["bigint"] })).toThrow("does not fit");
});

test("the mysql dialect writes a null and a missing value as \\N", () => {
  const rows = [[null], [1, undefined, "", "\\N", null]];
  expect(writeTagged(rows, "tsv", { dialect: "mysql" })).toBe("\\N\n1\t\\N\t\t\\\\N\t\\N\n");
});

test("decimal and dateOnly change numbers and dates, and no text", () => {
  const day = new Date("2031-03-31T23:15:00.5Z");
  const rows = [
    [1.5, "1.5", day, day.toISOString(), { a: 1.5 }, new RawCell(TAG_DATE, "2031-01-02 03:04+05:00")],
  ];
  expect(writeTagged(rows, "tsv", { decimal: ",", dateOnly: true })).toBe(
    '1,5\t1.5\t2031-03-31\t2031-03-31T23:15:00.500Z\t{"a":1.5}\t2031-01-02\n',
  );
  expect(writeTagged([[-1.5e-9, day]], "csv", { decimal: "," })).toBe(
    '"-1,5e-9",2031-03-31T23:15:00.500Z\r\n',
  );
  expect(writeTagged([[1.5, day]], "json", { keys: ["a", "b"], dateOnly: true })).toBe(
    '{"a":1.5,"b":"2031-03-31"}\n',
  );
  expect(writeAll([[1.5, "1.5"]], "csv", { separator: ";", decimal: "," }).toString()).toBe("1,5;1.5\r\n");
});

test("tagged cells of any values give what their texts and JSON.stringify give", () => {
  const value = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.string({ maxLength: 40 }),
    fc.double(),
    fc.integer().map((number) => number / 100),
    fc.date({ noInvalidDate: true }),
    fc.constantFrom(null, undefined, true, [1, { a: "é" }]),
  );
  const textOf = (item) =>
    item instanceof Date
      ? item.toISOString()
      : Array.isArray(item)
        ? JSON.stringify(item)
        : String(item ?? "");
  const property = fc.property(fc.array(fc.tuple(value, value, value)), (rows) => {
    const plain = rows.map((values) => values.map(textOf));
    expect(writeTagged(rows, "csv")).toBe(writeAll(plain, "csv").toString());
    expect(writeTagged(rows, "json", { keys: ["a", "b", "c"] })).toBe(
      rows.map(([a, b, c]) => `${JSON.stringify({ a, b, c })}\n`).join(""),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
