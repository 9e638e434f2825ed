import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fromCsvToObjects } from "../../src/index.js";
import { keysOfHeader } from "../../src/objects/header.js";
import { describeMissingColumn, nearestName } from "../../src/objects/missing-column.js";
import { outcome } from "../drive-rows.js";

// biome-ignore format: a list
const ODD_NAMES = [
  "__proto__", "constructor", "toString", "then", "0", "10", "1e3", "get a", "text", "words", "value", "\\", "\\u0041",
  '"', "'", "`", "*/", "a\nb", "a\u2028b", "\0", "🙂", "</script>", '": globalThis.ran = 1, "', `\${globalThis.ran = 1}`,
];

const csvOf = (rows) => rows.map((row) => row.map((field) => `"${field.replaceAll('"', '""')}"`)).join("\n");

async function expectObjects(header, rows) {
  const keys = keysOfHeader(header);
  const { items, error } = await outcome(
    [csvOf([header, ...rows])],
    fromCsvToObjects({ sniff: false, onNotice() {} }),
  );
  expect(error).toBeUndefined();
  const expected = rows.map((row) => Object.fromEntries(keys.map((key, index) => [key, row[index] ?? ""])));
  expect(JSON.stringify(items)).toBe(JSON.stringify(expected));
  expect(items.every((item) => Object.getPrototypeOf(item) === Object.prototype)).toBe(true);
}

test.each([2, 300])("any header text is only a key, in %i rows", async (count) => {
  await expectObjects(ODD_NAMES, Array(count).fill(ODD_NAMES));
  expect(globalThis.ran).toBeUndefined();
});

test("a hundred headers in one program each give their own objects", async () => {
  const name = fc.oneof(fc.constantFrom(...ODD_NAMES), fc.string({ unit: "grapheme", maxLength: 4 }));
  const table = fc.array(name, { minLength: 1, maxLength: 6 }).chain((header) => {
    const row = fc.array(name, { minLength: 1, maxLength: header.length });
    return fc.tuple(fc.constant(header), fc.array(row, { minLength: 5, maxLength: 5 }));
  });
  await fc.assert(
    fc.asyncProperty(table, ([header, rows]) => expectObjects(header, Array(30).fill(rows).flat())),
    { seed: 11, numRuns: 100 },
  );
});

test.each([200, 1500])("%i columns", async (width) => {
  const header = Array.from({ length: width }, (_, index) => `c${index}`);
  await expectObjects(header, Array(120).fill(header));
});

test("a host that forbids generated code gets the same objects", () => {
  const program = `
    import { parseCsvToObjects } from "@procflow/transforms";
    const text = "__proto__,n,at\\n" + "é,1.5,2024-01-01\\nx\\n".repeat(200);
    console.log(JSON.stringify(parseCsvToObjects(text, { types: { n: "number", at: "date" } })));`;
  const run = (...flags) =>
    execFileSync(process.execPath, [...flags, "--input-type=module", "-e", program], { encoding: "utf8" });
  const output = run("--disallow-code-generation-from-strings");
  expect(output).toBe(run());
  expect(output).toContain(
    '{"__proto__":"é","n":1.5,"at":"2024-01-01T00:00:00.000Z"},{"__proto__":"x","n":null',
  );
});

test.each([
  ["totl", "total"],
  ["TOTAL", "total"],
  ["di", "id"],
  ["first name", "firstName"],
  ["cafe", "Café"],
  ["speed", "Speed in knots"],
  ["price", undefined],
  ["x", undefined],
])("the name nearest to %s is %s", (name, nearest) => {
  expect(nearestName(name, ["id", "subtotal", "total", "firstName", "Café", "Speed in knots"])).toBe(nearest);
});

test("a long header is listed in part, and cannot drive a terminal", () => {
  const message = describeMissingColumn(
    "x",
    Array.from({ length: 60 }, (_, index) => `\x1b[${index}m`),
  );
  expect(message).toMatch(/"\\u001b\[49m" and 10 more\.$/);
  expect(message).not.toContain("\x1b");
});
