import * as v from "valibot";
import { expect, test, vi } from "vitest";
import * as yup from "yup";
import { z } from "zod";
import * as mini from "zod/mini";
import { z as z3 } from "zod/v3";
import { fromJsonToRows, parseCsvToObjects } from "../../src/index.js";
import { applySchemaNow } from "../../src/objects/schema.js";
import { mayWait } from "../../src/objects/schema-libraries.js";
import { outcome } from "../drive-rows.js";

// Vitest fails the run at any unhandled rejection.
const withRule = {
  refine: (rule) => z.object({ n: z.number().refine(rule).optional() }),
  superRefine: (rule) => z.object({ n: z.number().superRefine(rule).optional() }),
  transform: (rule) => z.object({ n: z.union([z.string(), z.number().transform(rule)]).optional() }),
  lazy: (rule) =>
    z.record(
      z.string(),
      z.lazy(() => z.number().refine(rule)),
    ),
  mini: (rule) => mini.object({ n: mini.optional(mini.number().check(mini.refine(rule))) }),
  "Zod 3": (rule) => z3.object({ n: z3.number().refine(rule).optional() }),
};

test.each(Object.keys(withRule))("%s: an async rule that rejects runs once, first or late", async (name) => {
  for (const before of [0, 300]) {
    const failure = new Error("no connection");
    let calls = 0;
    const schema = withRule[name](() => {
      calls++;
      return Promise.reject(failure);
    });
    const { items, error } = await outcome([`${"{}\n".repeat(before)}{"n":1}\n`], fromJsonToRows({ schema }));
    expect([items.length, error, calls]).toEqual([before, failure, 1]);
  }
});

test("a Zod schema of built-in rules needs no waiting, and looking at it runs nothing", () => {
  const fallback = vi.fn(() => 0);
  const tree = z.object({
    name: z.string().trim().min(1),
    mail: z.email().nullable(),
    size: z.coerce.number().default(fallback),
    get children() {
      return z.array(tree);
    },
  });
  expect([tree, z3.object({ a: z3.string().email() }), { parse: String }].map(mayWait)).toEqual([
    false,
    false,
    false,
  ]);
  expect(fallback).not.toHaveBeenCalled();
});

const placed = [[1, "x"], [3]].map((group) => group.map((value) => ({ value, row: 2, line: 5 })));

test("applySchemaNow follows the rules of applySchema", () => {
  const schema = z.number().transform((n) => n * 2);
  const errors = [];
  expect(applySchemaNow(placed, { schema, onError: (error) => errors.push(error) })).toEqual([2, 6]);
  expect(errors).toMatchObject([{ code: "schema", row: 2, line: 5 }]);
  expect(applySchemaNow(placed, { schema, sampleSize: 1 })).toEqual([2, "x", 3]);
  expect(() => applySchemaNow(placed, { schema })).toThrow(z.ZodError);
});

test.each([
  z.number().refine(async () => true),
  z3.number().refine(async () => true),
  v.pipeAsync(
    v.number(),
    v.checkAsync(() => Promise.reject(new Error("late"))),
  ),
])("applySchemaNow refuses a schema that waits, whatever onError says (%#)", (schema) => {
  expect(() => applySchemaNow(placed, { schema, onError() {} })).toThrow(/async rule.*fromCsvToObjects/);
});

test("parseCsvToObjects refuses an async transform, and skips a row for which a plain one throws", () => {
  const read = (transform) =>
    parseCsvToObjects("a\n1\n2\n", {
      schema: z.object({ a: z.string().transform(transform) }),
      onError() {},
    });
  expect(() => read(async (a) => a)).toThrow(/async rule/);
  expect(read((a) => (a === "1" ? undefined : a).trim())).toEqual([{ a: "2" }]);
});

test("parseCsvToObjects takes a Yup schema, unless it has an async rule", () => {
  const errors = [];
  const onError = (error) => errors.push(error);
  const schema = yup.object({ n: yup.number().min(2) });
  expect(parseCsvToObjects("a,n\nx,1\ny,2\n", { schema, onError })).toEqual([{ a: "y", n: 2 }]);
  expect(errors).toMatchObject([{ code: "schema", line: 2, column: "n" }]);
  const waiting = yup.object({ n: yup.number().test(async () => true) });
  expect(() => parseCsvToObjects("n\n1\n", { schema: waiting, onError })).toThrow(/async rule/);
});
