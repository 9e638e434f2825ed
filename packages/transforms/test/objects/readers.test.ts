import { enumerate } from "@procflow/iter";
import { expect, test } from "vitest";
import { z } from "zod";
import { fromCsvToObjects, fromTsvToObjects } from "../../src/index.js";
import { live, outcome, readAtEveryCut } from "../drive-rows.js";

// biome-ignore format: one case a line
test.each([
  ["decimal commas", "kg;eur\n1,5;2,25", {}, [{ kg: "1,5", eur: "2,25" }]],
  ["a title", "Prices\n\nkg;eur\n1,5;2,25", {}, [{ kg: "1,5", eur: "2,25" }]],
  ["a sep= line", "sep=|\na|b\n1,2|3", {}, [{ a: "1,2", b: "3" }]],
  ["repeated names", "x,x,x_1,x_2\n1,2,3,4", {}, [{ x: "1", x_3: "2", x_1: "3", x_2: "4" }]],
  ["padded and empty names", " a ,,column_2\n 1,2,3", {}, [{ a: " 1", column_2_2: "2", column_2: "3" }]],
  ["short rows and empty surplus", "a,b\n1,2\n3\n4,5,,", {}, [{ a: "1", b: "2" }, { a: "3", b: "" }, { a: "4", b: "5" }]],
  ["columns", "1,2\n3", { columns: ["a", "b"] }, [{ a: "1", b: "2" }, { a: "3", b: "" }]],
  ["no sniffing", "a;b\n1;2", { sniff: false }, [{ "a;b": "1;2" }]],
  ["a header alone", "a,b\n", {}, []],
])("%s", async (_, input, options, objects) => {
  expect(await readAtEveryCut(input, fromCsvToObjects(options))).toEqual({ items: objects });
});

test("TSV keeps its tabs and its quotes", async () => {
  const input = Buffer.from('\ufeffa,b\tc\n"1,2"\t3', "utf16le");
  expect(await readAtEveryCut(input, fromTsvToObjects())).toEqual({ items: [{ "a,b": '"1,2"', c: "3" }] });
});

test("__proto__ is an ordinary own key", async () => {
  const { items } = await outcome(["__proto__,constructor\n1,2"], fromCsvToObjects());
  expect(Object.entries(items[0])).toEqual([
    ["__proto__", "1"],
    ["constructor", "2"],
  ]);
  expect(Object.getPrototypeOf(items[0])).toBe(Object.prototype);
});

test("a surplus value is an error with its place", async () => {
  const { items, error } = await readAtEveryCut("a,b\n1,2\n\n3,4,,5", fromCsvToObjects());
  expect(items).toEqual([{ a: "1", b: "2" }]);
  expect(error).toMatchObject({ code: "field-count", row: 3, line: 4, field: 4 });
});

test("strict refuses a short row", async () => {
  expect((await outcome(["a,b\n1"], fromCsvToObjects({ strict: true }))).error.message).toContain(
    "2 fields but found 1",
  );
});

test("a schema's output is yielded, and its refusals have their place", async () => {
  const schema = z.object({ n: z.coerce.number(), note: z.string() });
  const input = 'n,note\n1,"a\nb"\n\nx,c\n3,d';
  expect((await outcome([input], fromCsvToObjects({ schema }))).error).toBeInstanceOf(z.ZodError);
  const errors = [];
  const { items } = await outcome(
    [input],
    fromCsvToObjects({ schema, onError: (error) => errors.push(error) }),
  );
  expect(items).toEqual([
    { n: 1, note: "a\nb" },
    { n: 3, note: "d" },
  ]);
  expect(errors).toMatchObject([{ row: 3, line: 5 }]);
});

test("text chunks are not decoded again, and other items are refused", async () => {
  const reader = fromCsvToObjects({ encoding: "windows-1252" });
  expect(await outcome(["a,b\né,\ud83d", "\ude42"], reader)).toEqual({ items: [{ a: "é", b: "🙂" }] });
  expect((await outcome([["a"]], reader)).error.message).toContain("bytes or text, but got an array");
});

test("a live source's first object does not wait for more input", async () => {
  const objects = enumerate(live("name,age\nAl,3\n")).transform(fromCsvToObjects());
  expect(await objects.first).toEqual({ name: "Al", age: "3" });
});
