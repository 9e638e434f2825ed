import fc from "fast-check";
import { expect, test } from "vitest";
import { Writer } from "../../src/index.js";

const runs = { seed: 17, numRuns: Number(process.env.FUZZ_RUNS ?? 300) };

function write(rows, ...how) {
  const writer = new Writer("record");
  for (const row of rows) writer.writeRow(row, ...how);
  return Buffer.concat([...writer.flushCopies(), ...writer.end()]).toString();
}

const joined = (rows) => rows.map((row) => `${row.map(String).join("\x1f")}\x1e`).join("");

test("numbers are written as String writes them", () => {
  const decimal = fc
    .tuple(fc.maxSafeInteger(), fc.nat(15), fc.nat(17))
    .map(([digits, dropped, scale]) => Number(`${Math.trunc(digits / 10 ** dropped)}e-${scale}`));
  const edge = fc.constantFrom(
    -0,
    1e-6,
    9.9e-7,
    1e7,
    9999999.99999999,
    1e8,
    1e15,
    1e15 - 1,
    99999999999.9999,
  );
  const field = fc.oneof(decimal, edge, fc.double(), fc.constantFrom("a", "é"));
  const rows = fc.array(fc.array(field, { minLength: 1, maxLength: 30 }), { size: "max", maxLength: 10 });
  fc.assert(
    fc.property(rows, (all) => write(all) === joined(all)),
    runs,
  );
});

test("a caller's toText gets the numbers too", () => {
  expect(write([[1, "a", 2.5]], (value) => value.toFixed(2))).toBe("1.00\x1fa\x1f2.50\x1e");
});

test.each(["é", "€", "🙂"])("%s is kept wherever it lies among ASCII rows", (character) => {
  for (const last of [character, `${character}a`, `aa${character}aaa`, character.repeat(3)]) {
    const rows = Array.from({ length: 30_000 }, (_, row) => [`row ${row}`, row % 14_999 ? "plain" : last]);
    expect(write(rows) === joined(rows)).toBe(true);
    expect(write([["a", last]])).toBe(joined([["a", last]]));
  }
});

test("a writer counts the rows that another wrote from its position", () => {
  const first = new Writer("tsv", { select: [1] });
  first.writeCells(Uint8Array.of(0x61, 0xfe, 0x62, 0xff), 1);
  expect(first.position).toEqual({ rows: 1, fields: 1 });
  expect(() => first.skip(1)).toThrow(/flush/);
  expect(Buffer.concat([...first.flushCopies()]).toString()).toBe("b\n");
  const second = new Writer("tsv", { resume: first.position });
  second.writeRow(["\ud83d"]);
  expect(() => [...second.end()]).toThrow("at row 2,");
  first.skip(10);
  first.writeRow(["", "a\tb"]);
  expect(() => [...first.end()]).toThrow("at row 12,");
});
