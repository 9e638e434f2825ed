import fc from "fast-check";
import { expect, test } from "vitest";
import { toStrings } from "../../src/cells.js";
import { CellBuilder, RawCell, TAG_NUMBER } from "../../src/internal.js";
import { cellsOf, showCells } from "../tagged.js";

test.each([
  ["é", "é"],
  [1.5, "#1.5"],
  [-0, "#0"],
  [0.1 + 0.2, "#0.30000000000000004"],
  [Number.NaN, "#NaN"],
  [2n ** 64n, "%18446744073709551616"],
  [false, "?false"],
  [new Date(0), "@1970-01-01T00:00:00.000Z"],
  [null, "<null>"],
  [undefined, "<missing>"],
  [{ id: [2n ** 64n, "ü"] }, '&{"id":[18446744073709551616,"ü"]}'],
  [new URL("https://example.com/a"), "https://example.com/a"],
  [new RawCell(TAG_NUMBER, "1.50"), "#1.50"],
])("the cell of %o is %s", (value, cell) => {
  expect(showCells(cellsOf([[value, 7, value]]).cells)).toBe(`${cell}|#7|${cell}\n`);
});

test.each([
  [new Map(), "an instance of Map"],
  [() => {}, "a function"],
  [new Date(Number.NaN), "an instance of Date"],
])("%o is refused with its place, and the other rows are kept", (value, name) => {
  const builder = new CellBuilder(10);
  builder.addRow(["a", 1]);
  expect(() => builder.addRow([2, value])).toThrow(
    expect.objectContaining({
      code: "invalid-item",
      row: 12,
      field: 2,
      message: expect.stringContaining(name),
    }),
  );
  builder.addRow([true]);
  expect(builder.rowCount).toBe(2);
  expect(showCells(builder.take().cells)).toBe("a|#1\n?true\n");
  expect(builder.rowCount).toBe(0);
  builder.close();
});

test("half of a surrogate pair is refused with its place", () => {
  expect(() => cellsOf([[null], [true, 1, "\ud800"]])).toThrow(
    expect.objectContaining({ code: "invalid-text", row: 2, field: 3 }),
  );
});

test("every double is written as JavaScript writes it", () => {
  const sizes = fc.tuple(fc.integer({ min: -24, max: 54 }), fc.bigInt(0n, 2n ** 52n - 1n));
  const anyBits = sizes.map(([power, bits]) => (1 + Number(bits) / 2 ** 52) * 2 ** power);
  const decimals = fc
    .tuple(fc.bigInt(-(10n ** 17n), 10n ** 17n), fc.nat(23))
    .map(([digits, n]) => Number(`${digits}e-${n}`));
  const powers = Array.from({ length: 80 }, (_, at) => [2 ** (at - 24), 10 ** ((at % 25) - 8)]).flat();
  const numbers = [
    ...powers.flatMap((power) => [power, power * (1 - 2 ** -53), power * (1 + 2 ** -52)]),
    ...fc.sample(fc.oneof(anyBits, decimals), { seed: 1, numRuns: 20_000 }),
  ];
  const builder = new CellBuilder();
  builder.addRow(numbers);
  const [texts] = toStrings(builder.take().cells);
  builder.close();
  expect(numbers.filter((number, at) => texts[at] !== String(number))).toEqual([]);
});
