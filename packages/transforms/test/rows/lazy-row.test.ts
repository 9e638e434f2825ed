import { inspect } from "node:util";
import { enumerate } from "@procflow/iter";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fromCsvToLazyRows, LazyRow } from "../../src/index.js";

const text = fc.string({
  unit: fc.constantFrom("a", "b", "é", "Ã", "©", "🙂", "\ufeff", "\0"),
  maxLength: 3,
});

test("a row answers alike from strings and from bytes", () => {
  fc.assert(
    fc.property(fc.array(text, { maxLength: 4 }), text, (fields, other) => {
      const fromStrings = LazyRow.fromStringArray(fields);
      for (const row of [fromStrings, LazyRow.fromBinary(fromStrings.toBinary())]) {
        expect(row.columnCount).toBe(fields.length);
        expect(row.toStringArray()).toEqual(fields);
        expect(row.toBinary()).toEqual(fromStrings.toBinary());
        for (const [index, field] of fields.entries()) {
          expect([row.fieldEquals(index, field), row.fieldEquals(index, other)]).toEqual([
            true,
            field === other,
          ]);
        }
      }
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test("toBinary is the lazyrow layout without its first u32", () => {
  expect(Buffer.from(LazyRow.fromStringArray(["é", ""]).toBinary()).toString("hex")).toBe(
    "020000000200000000000000c3a9",
  );
  expect(() => LazyRow.fromBinary(Uint8Array.of(1, 0, 0))).toThrow("lazyrow");
});

test.each([-1, 2, 0.5, Number.NaN, "0"])("index %j is a RangeError", (index) => {
  const row = LazyRow.fromStringArray(["a", "b"]);
  expect(() => row.getField(index)).toThrow(RangeError);
  expect(() => row.fieldEquals(index, "a")).toThrow(RangeError);
  expect(() => row.setField(index, "a")).toThrow(RangeError);
});

test("rows outlive their stream, and setField changes one row alone", async () => {
  const rows = await enumerate(["a,b\nc,d\n", "e,f\n"]).transform(fromCsvToLazyRows()).collect();
  await enumerate(["overwritten,again\n"]).transform(fromCsvToLazyRows()).collect();
  rows[0].setField(1, "é");
  expect(JSON.stringify(rows)).toBe('[["a","é"],["c","d"],["e","f"]]');
  expect(inspect(rows[1])).toContain("[ 'c', 'd' ]");
});

test("a row shares no array with its caller", () => {
  const fields = ["a"];
  const row = LazyRow.fromStringArray(fields);
  fields[0] = "b";
  row.toArray()[0] = "c";
  expect(row.getField(0)).toBe("a");
});
