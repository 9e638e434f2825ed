import { expect, test } from "vitest";
import { RowFilter, Sorter, toStrings } from "../../src/cells.js";
import { cellsOfTexts } from "../../src/internal.js";

const rowsOf = (rows) => ({
  ...cellsOfTexts(rows),
  placeOf: (index) => ({ row: index + 1, line: index + 1 }),
});

function sort(rows, orders, memory = 2 ** 20) {
  const parts = [];
  let spilled = Buffer.alloc(0);
  const spill = {
    append: (bytes) => parts.push(bytes.slice()),
    read(into, position) {
      if (position + into.length > spilled.length) spilled = Buffer.concat(parts);
      into.set(spilled.subarray(position, position + into.length));
    },
  };
  const sorter = new Sorter({ columns: orders.map(({ column }) => column), orders, memory }, spill);
  for (const row of rows) sorter.push(rowsOf([row]));
  const sorted = Array.from(sorter.next(), ({ cells }) => toStrings(cells)).flat();
  sorter.close();
  return sorted;
}

const huge = "9".repeat(400);
const integers = [
  `-${huge}`,
  "-804184974949614242",
  "-804184974949614241",
  "-1",
  "9007199254740992",
  "9007199254740993",
  "0804184974949614240",
  "804184974949614241",
  "1e30",
  `1${"0".repeat(29)}1`,
  huge,
  `1${huge}`,
];

test.each([
  [{ reading: { type: "number" } }, integers],
  [{ reading: { type: "amount", unit: "$" } }, ["($1,200)", "5.00-", "$9", "$10"]],
  [
    { reading: { type: "date", dates: "dmy" } },
    [
      "31.12.1969",
      "28.02.2030",
      "2030-02-28 00:00:00.000001",
      "2030-02-28 00:00:00.00001",
      "2030-02-28 00:00:00.001",
      "15.01.2031",
    ],
  ],
  [
    { natural: true },
    ["chr", "chr0", "chr2", "chr2a", "chr003", "chr10", `chr${huge}`, `chr1${huge}`, "chrX"],
  ],
])("a key has its own order, and empty values come last: %j", (key, ordered) => {
  const rows = ["", ...ordered.toReversed()].map((text) => [text]);
  expect(sort(rows, [{ column: 0, ...key }]).flat()).toEqual([...ordered, ""]);
  expect(sort(rows.toReversed(), [{ column: 0, ...key, descending: true }]).flat()).toEqual([
    ...ordered.toReversed(),
    "",
  ]);
});

test("keys have their own directions", () => {
  const keys = [{ column: 0 }, { column: 1, reading: { type: "number" }, descending: true }];
  expect(
    sort(
      [
        ["b", "1"],
        ["a", "9"],
        ["a", "10"],
      ],
      keys,
    ).join(" "),
  ).toBe("a,10 a,9 b,1");
});

test("more runs than fit in memory are merged in rounds, and equal rows keep their order", () => {
  const rows = Array.from({ length: 2500 }, (_, index) => [String((index * 7) % 10), String(index)]);
  expect(sort(rows, [{ column: 0 }], 1)).toEqual(rows.toSorted(([a], [b]) => a - b));
});

test("a condition compares integers of any length exactly", () => {
  for (const [index, value] of integers.entries()) {
    const filter = new RowFilter([{ column: 0, comparison: ">", value, reading: { type: "number" } }]);
    expect(toStrings(filter.push(rowsOf(integers.map((text) => [text]))).cells).flat()).toEqual(
      integers.slice(index + 1),
    );
    filter.close();
  }
});
