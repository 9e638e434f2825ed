import { enumerate } from "@procflow/iter";
import * as v from "valibot";
import { expect, test } from "vitest";
import { z } from "zod";
import { fromCsvToRows, parseCsvToObjects, readTable } from "../../src/index.js";
import { fileWith, outcomeOf } from "../table/support.js";

/** The faults of a text, which must be the same when it comes a byte at a time. */
async function faultsOf(text, options = {}) {
  const bytes = Buffer.from(text, "latin1");
  const found = [];
  for (const chunks of [[bytes], Array.from(bytes, (byte) => Uint8Array.of(byte))]) {
    const errors = [];
    await outcomeOf(chunks, { ...options, onError: (error) => errors.push(error) });
    const { error } = await outcomeOf(chunks, options);
    if (error.name === "ParseError") expect(error.values).toEqual(errors[0].values);
    found.push(errors.map(({ code, field, column, values }) => [code, field, column, values]));
  }
  expect(found[1]).toEqual(found[0]);
  return found[0];
}

test.each([
  ['a;b\n1;2\n3;4;5;"6\n7"\r\n8;9\n', {}, ["field-count", 3, undefined, ["3", "4", "5", "6\n7"]]],
  ["a,b\n1,2\n3", { strict: true }, ["field-count", 2, "b", ["3"]]],
  ['a,b,c\n"x,y","open,z\n4,5,6\n', {}, ["unclosed-quote", 2, "b", ["x,y", '"open', "z"]]],
  ["a,b\n\xff,2\n", {}, ["invalid-utf8", 1, "a", ["\ufffd", "2"]]],
  ["a\tb\n1\t2\t3\n", { format: "tsv" }, ["field-count", 3, undefined, ["1", "2", "3"]]],
  ["a\x1fb\x1e1\x1f2\x1f3\x1e", {}, ["field-count", 3, undefined, ["1", "2", "3"]]],
  [
    "a,b\n1,2\n,\n3,x\n",
    { types: { b: "number" }, skipEmptyRows: true },
    ["invalid-value", 2, "b", ["3", "x"]],
  ],
  [
    "a,b\n1,2\n3,x\n",
    { schema: z.object({ b: z.literal("2") }), select: ["b"] },
    ["schema", 2, "b", ["3", "x"]],
  ],
  [
    "a,b\n1,2\n3,4.0\n",
    { schema: v.object({ b: v.literal(2) }), types: "auto" },
    ["schema", 2, "b", ["3", "4.0"]],
  ],
])("the fault in %j has its column and its row", async (text, options, fault) => {
  expect(await faultsOf(text, options)).toEqual([fault]);
});

test("the file is in the message and in the stack, once", async () => {
  const path = fileWith("a.csv", "a,b\n1,x\n");
  const { error } = await outcomeOf(path, { schema: v.object({ b: v.number() }) });
  expect(error.message).toMatch(/^[^:]*a\.csv: A value does not match.* at row 2, line 2, field 2\./);
  expect(error.stack).toContain(error.message);
  expect(() => parseCsvToObjects("a,b\n1,x\n", { schema: v.object({ b: v.number() }) })).toThrow(/field 2/);
});

test("a quote that is left open is reported where it opens, and not at the next sound one", async () => {
  const rows = Array.from({ length: 1000 }, (_, index) => `${index},text`);
  const text = Buffer.from(
    rows.with(0, "id,note").with(500, '500,"open').with(800, '800,"sound"').join("\n"),
  );
  expect((await outcomeOf(text, {})).error).toMatchObject({
    code: "unclosed-quote",
    line: 501,
  });
  const { items, notices } = await outcomeOf(text, { lazyQuotes: true });
  expect([items.length, notices.map(({ line }) => line)]).toEqual([999, [501]]);
  const skipped = [];
  expect((await outcomeOf(text, { onError: ({ line }) => skipped.push(line) })).items).toHaveLength(998);
  expect(skipped).toEqual([501]);
});

test.each([
  ["readTable", (bytes, onError) => readTable(bytes, { onError, onNotice() {} })],
  [
    "fromCsvToRows",
    (bytes, onError) => enumerate([bytes]).transform(fromCsvToRows({ strict: true, onError })),
  ],
])("%s lets the event loop run in a long run of bad rows", async (_, read) => {
  const bytes = Buffer.from(`a,b\n${"1,2\n".repeat(200)}${"1,2,3\n".repeat(10_000)}`);
  let skipped = 0;
  let seenAt = Infinity;
  await read(bytes, () => {
    if (skipped++ === 0)
      setImmediate(() => {
        seenAt = skipped;
      });
  }).count();
  expect(skipped).toBe(10_000);
  expect(seenAt).toBeLessThan(10_000);
});
