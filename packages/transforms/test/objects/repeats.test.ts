import fc from "fast-check";
import { expect, test } from "vitest";
import { formatCsv, parseCsvToObjects } from "../../src/index.js";

const KEYS = ["a", "b", "c", "n"];
const text = fc.oneof(
  fc.string({ unit: fc.constantFrom("a", "b", "\0", "é", "東", ",", '"'), maxLength: 4 }),
  // Around the length up to which strings are shared, and alike but for their ends.
  fc.tuple(fc.integer({ min: 6, max: 17 }), fc.nat(9)).map(([length, last]) => "x".repeat(length) + last),
);

test("a value that repeats is its own row's, among short rows, bad rows and a footer", () => {
  const property = fc.property(
    fc.array(text, { minLength: 1, maxLength: 30, size: "max" }),
    fc.integer({ min: 1, max: 2 ** 30 }),
    fc.constantFrom(undefined, ["c", "a"], ["n", "b"]),
    fc.constantFrom(0, 3),
    (values, seed, select, skipFooter) => {
      let state = seed;
      const random = (below) => {
        state = (state * 48271) % 2147483647;
        return state % below;
      };
      // Later rows have so many values that they take each other's slots.
      const value = (row) => (row > 1500 && random(2) ? `v${random(2000)}` : values[random(values.length)]);
      const rows = Array.from({ length: 6000 }, (_, row) =>
        [value(row), value(row), value(row), random(700) ? "7" : "bad"].slice(0, random(50) ? 4 : 2),
      );
      const keys = select ?? KEYS;
      const expected = rows
        .slice(0, rows.length - skipFooter)
        .filter((row) => row[3] !== "bad" || !keys.includes("n"))
        .map(([a, b, c = "", n]) => ({ a, b, c, n: n ? 7 : null }));
      const options = {
        select,
        skipFooter,
        sniff: false,
        types: { n: "number" },
        onError() {},
        onNotice() {},
      };
      expect(JSON.stringify(parseCsvToObjects(formatCsv([KEYS, ...rows]), options))).toBe(
        JSON.stringify(expected, keys),
      );
    },
  );
  fc.assert(property, { seed: 5, numRuns: 60 });
});
