import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Parser, Writer } from "../../src/index.js";
import { parseEvents, writeAll } from "../drive.js";

const rowsOf = (batches) => Array.from(batches, (batch) => batch.toRows()).flat();
const textOf = (chunks) => Array.from(chunks, (bytes) => Buffer.from(bytes).toString()).join("");

describe("placeOf", () => {
  test.each(["tsv", "record", "lazyrow"])(
    "counts the skipped rows of %s, and no line break in a value",
    (format) => {
      const dialect = format === "tsv" ? { dialect: "escaped" } : {};
      const bytes = writeAll([["a", "b\nc"], ["bad"], ["d\n", "e"], ["f", "g"], ["bad"]], format, dialect);
      const places = [];
      parseEvents(bytes, { format, ...dialect, strict: true, skip: true, places });
      expect(places).toEqual([1, 3, 4].map((row) => ({ row, line: row })));
    },
  );

  test("is right for thousands of rows with blank lines between them", () => {
    const places = [];
    parseEvents(Buffer.from('"a\nb"\n\n'.repeat(5000)), { places });
    expect(places).toEqual(Array.from({ length: 5000 }, (_, at) => ({ row: at + 1, line: at * 3 + 1 })));
  });
});

test("position stops at the last whole row, and tells whether one is open", () => {
  const parser = new Parser();
  rowsOf(parser.push('\ufeffsep=;\na;b\r\n\n"c\n'));
  expect(parser.position).toEqual({
    bytes: 15,
    rows: 1,
    lines: 3,
    fields: 2,
    separator: ";",
    atLineStart: false,
  });
  expect(() => parser.skip({ bytes: 1, rows: 1, lines: 1 })).toThrow("start of a line");
  rowsOf(parser.push('"\n'));
  expect(parser.position).toMatchObject({ bytes: 20, rows: 2, lines: 5, atLineStart: true });
  parser.skip({ bytes: 100, rows: 10, lines: 20 });
  expect(Array.from(parser.end("x"), (batch) => batch.placeOf(0))).toEqual([{ row: 13, line: 26 }]);
  expect(parser.position).toMatchObject({ bytes: 121, rows: 13 });
});

test("a parser that resumes at a line's start gives the rows and faults of one that read on", () => {
  const tokens = ["a", "é", ",", ",", '"', "\n", "\n", "\r\n", "\ufeff", "sep=;", "#", " "];
  const texts = fc
    .array(fc.constantFrom(...tokens), { maxLength: 40, size: "max" })
    .map((list) => list.join(""));
  const options = { fieldsPerRecord: 0, comment: "#", skipLines: 1, skipSpaceLines: true };
  fc.assert(
    fc.property(texts, texts, (start, rest) => {
      const first = Buffer.from(`title\na,b\n${start}\n`);
      const parser = new Parser("csv", { ...options, onError() {} });
      rowsOf(parser.push(first));
      const { position } = parser;
      parser.close();
      fc.pre(position.atLineStart);
      const all = parseEvents(Buffer.concat([first, Buffer.from(rest)]), { ...options, skip: true });
      const resumed = parseEvents(Buffer.from(rest), { ...options, skip: true, resume: position });
      expect(position.bytes).toBe(first.length);
      expect(resumed).toEqual(all.slice(position.rows));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("head rows come whole and alone, set the width, and let the caller narrow the rest", () => {
  const parser = new Parser("csv", { headRows: 2, fieldsPerRecord: 0 });
  const batches = [];
  for (const batch of parser.end("t\na,b,c\n1,2,3\n4,5,6\n")) {
    parser.narrow({ select: [2, 0] });
    batches.push(batch.toRows().map(String));
  }
  expect(batches).toEqual([
    ["t", "a,b,c"],
    ["3,1", "6,4"],
  ]);
});

test.each(["csv", "lazyrow"])(
  "select on %s copes with wide rows, and with far more output than input",
  (format) => {
    const wide = Array.from({ length: 200_000 }, (_, index) => `${index}`);
    expect(
      parseEvents(writeAll([wide, wide], format), { format, select: [199_999, 1, 2 ** 32 - 1] }),
    ).toEqual(Array(2).fill(["199999", "1", ""]));
    const select = Array.from({ length: 600 }, (_, index) => index % 3);
    const parser = new Parser(format, { select });
    const lengths = Array.from(
      parser.end(writeAll(Array(9000).fill(["a"]), format)),
      ({ cells }) => cells.length,
    );
    expect(lengths.reduce((sum, length) => sum + length)).toBe(9000 * 800);
    expect(Math.max(...lengths)).toBeLessThan(2 ** 20);
  },
);

test("a writer that resumes writes no mark or first-field quotes, and counts rows on", () => {
  const writer = new Writer("csv", { bom: true, sniffable: true, resume: { rows: 5, fields: 1 } });
  for (const row of [["sep=x"], ["a;b"], ["\ufeffc"]]) writer.writeRow(row);
  expect(textOf(writer.flush())).toBe('sep=x\r\n"a;b"\r\n"\ufeffc"\r\n');
  writer.writeRow([]);
  expect(() => textOf(writer.end())).toThrow("row 9");

  const json = new Writer("json", { keys: ["a"], array: true, resume: { rows: 1 } });
  json.writeRow(["x"]);
  expect(textOf(json.end())).toBe(',\n{"a":"x"}\n]\n');
});
