import { expect, test } from "vitest";
import {
  convert,
  createConverter,
  toCsv,
  toJson,
  toLazyRowBinary,
  toRecord,
  toTsv,
} from "../../src/index.js";
import { bytesOf, outcome, textOf } from "../drive-rows.js";

const objects = [
  { "a,b": 'say "hi"', é: "" },
  { "a,b": "x\r\ny\t\\", é: "🙂" },
];
const writers = {
  csv: toCsv(),
  tsv: toTsv({ dialect: "escaped" }),
  record: toRecord(),
  lazyrow: toLazyRowBinary(),
  json: toJson(),
};
const formats = Object.keys(writers);

test.each(formats.flatMap((from) => formats.map((to) => [from, to])))("%s to %s", async (from, to) => {
  const input = await bytesOf(objects, writers[from]);
  const converter = convert(from, to, [from, to].includes("tsv") ? { dialect: "escaped" } : {});
  const expected = await bytesOf(objects, writers[to]);
  expect(await bytesOf([input], converter)).toEqual(expected);
  expect(
    await bytesOf(
      Array.from(input, (byte) => Uint8Array.of(byte)),
      converter,
    ),
  ).toEqual(expected);
  expect(await bytesOf([], converter)).toHaveLength(0);
});

// biome-ignore format: one case a line
test.each([
  ["csv", "csv", { separator: ";", crlf: false }, "1,5;a", '"1,5",a\n'],
  ["csv", "csv", { outputSeparator: ";", quote: "'" }, "'a,b',c", "a,b;c\r\n"],
  ["tsv", "csv", { separator: ";" }, "a\tb", "a;b\r\n"],
  ["tsv", "tsv", { dialect: "quoted", outputDialect: "escaped" }, '"a\nb"', "a\\nb\n"],
  ["csv", "tsv", { sniff: true }, "Prices\nkg;eur\n1,5;2,25", "Prices\nkg\teur\n1,5\t2,25\n"],
  ["csv", "json", { sniff: true }, "Prices\nkg;eur\n1,5;2,25", '{"kg":"1,5","eur":"2,25"}\n'],
  ["csv", "json", {}, "town,2031,2030\nBath,1", '{"town":"Bath","2031":"1","2030":""}\n'],
  ["csv", "json", { array: true }, "a\n1\n2", '[\n{"a":"1"},\n{"a":"2"}\n]\n'],
  ["csv", "json", { array: true }, "a\n", "[]\n"],
  ["csv", "json", { columns: ["x"] }, "1", '{"x":"1"}\n'],
  ["csv", "tsv", { select: [2, 0] }, "a,b,c\n1", "c\ta\n\t1\n"],
  ["csv", "tsv", { select: (header) => [header.indexOf("é")] }, "a,é\n1,2", "é\n2\n"],
])("%s to %s with %j", async (from, to, options, input, output) => {
  expect(await textOf([input], convert(from, to, options))).toBe(output);
});

test("rows before a fault are delivered, from either side", async () => {
  for (const [input, name] of [
    ['a\n"b', "ParseError"],
    ['a\n"b\tc"\n', "WriteError"],
  ]) {
    const { items, error } = await outcome([input], convert("csv", "tsv"));
    expect(Buffer.concat(items).toString()).toBe("a\n");
    expect(error).toMatchObject({ name, row: 2, field: 1 });
  }
});

test("a converter keeps nothing of a chunk that is reused", () => {
  const converter = createConverter("csv", "record", { sniff: true });
  const chunk = Buffer.alloc(1);
  let text = "";
  for (const byte of Buffer.from("a;b\n1;2"))
    for (const bytes of converter.write(chunk.fill(byte))) text += Buffer.from(bytes);
  for (const bytes of converter.end()) text += Buffer.from(bytes);
  expect(text).toBe("a\x1fb\x1e1\x1f2\x1e");
});

test("bad arguments throw at the call", () => {
  expect(() => convert("xml", "csv")).toThrow('"xml"');
  expect(() => convert("record", "lazyrow", { separator: ";" })).toThrow('unknown option "separator"');
  expect(() => convert("json", "csv", { separator: '"' })).toThrow("must differ");
});
