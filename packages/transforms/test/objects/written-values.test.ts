import { expect, test } from "vitest";
import { createConverter, parseCsvToObjects } from "../../src/index.js";

function toJson(text, options) {
  const converter = createConverter("csv", "json", options);
  const parts = [...Array.from(converter.write(text), (bytes) => bytes.slice()), ...converter.end()];
  converter.close();
  return Buffer.concat(parts)
    .toString()
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

const readers = {
  objects: (text, options) => JSON.parse(JSON.stringify(parseCsvToObjects(text, options))),
  toJson,
};

test.each(Object.keys(readers))("%s reads amounts, dates in an order, and t and f", (name) => {
  const types = { sum: "amount", day: "date", ok: "boolean" };
  const rows = readers[name](`sum,day,ok\n5,15.01.2031,t\n${'"($1,200.50)",,f\n'.repeat(3000)}`, {
    types,
    dates: "dmy",
  });
  expect(rows[0]).toEqual({ sum: 5, day: "2031-01-15T00:00:00.000Z", ok: true });
  expect(rows.slice(1)).toEqual(Array(3000).fill({ sum: -1200.5, day: null, ok: false }));
  expect(() => readers[name]("sum\n$1\n2\n€3\n", { types: { sum: "amount" } })).toThrow(
    'is in "€", but the amounts before it are in "$" at row 4',
  );
});

test.each(Object.keys(readers))(
  "%s leaves what auto could misread as strings, and names the option",
  (name) => {
    const text = "n;p\n1.200;0,05\n950;0,03\n";
    const notices = [];
    const options = { separator: ";", types: "auto", onNotice: (notice) => notices.push(notice) };
    expect(readers[name](text, options)[0]).toEqual({ n: "1.200", p: "0,05" });
    const [{ option, value }] = notices.splice(0);
    expect(readers[name](text, { ...options, [option]: value })[0]).toEqual({ n: 1200, p: 0.05 });
    expect(notices).toEqual([]);
  },
);

test.each(Object.keys(readers))("%s doubts a typed number that has two readings", (name) => {
  const codes = (text, options) => {
    const heard = [];
    readers[name](text, { separator: ";", onNotice: ({ code }) => heard.push(code), ...options });
    return heard;
  };
  expect(codes("n;m\n1.200;a\n", { types: { n: "number" } })).toEqual(["two-decimals"]);
  expect(codes("n;m\n€1.200;a\n", { types: { n: "amount" } })).toEqual(["two-decimals"]);
  expect(codes("n;m\n1.200;a\n", { types: { n: "number" }, decimal: "." })).toEqual([]);
  expect(codes("n;m\n1.200;a\n0.5;b\n", { types: { n: "number" } })).toEqual([]);
});

test.each(Object.keys(readers))("%s finds a column in either Unicode normal form", (name) => {
  const [row] = readers[name]("Gro\u0308sse,b\n1,2\n", { types: { Grösse: "number" } });
  expect(Object.values(row)).toEqual([1, "2"]);
});
