import type { Enumerable } from "@procflow/iter";
import { expectTypeOf, test } from "vitest";
import { z } from "zod";
import { parseCsvToObjects, readTable, writeTable } from "../src/index.js";

const itemOf = <T>(_: Enumerable<T>) => expectTypeOf<T>();

test("the type of a row follows from select and types", () => {
  const options = { select: ["id", "total"], types: { total: "number" } } as const;
  itemOf(readTable("a.csv.gz", { select: ["id", "total"], types: { total: "number" } })).toEqualTypeOf<{
    id: string;
    total: number | null;
  }>();
  itemOf(readTable(new Blob(), options)).toEqualTypeOf<{ id: string; total: number | null }>();
  itemOf(readTable("a.csv")).toEqualTypeOf<Record<string, string>>();
  expectTypeOf(parseCsvToObjects("", options)).toEqualTypeOf<{ id: string; total: number | null }[]>();
});

test("in a file of JSON, a key without a type is unknown", () => {
  itemOf(readTable("a.jsonl")).toEqualTypeOf<Record<string, unknown>>();
  itemOf(readTable("a.json.gz", { select: ["id", "total"], types: { total: "number" } })).toEqualTypeOf<{
    id: unknown;
    total: number | null;
  }>();
});

test("a schema gives the type, and interfaces can be written", () => {
  itemOf(readTable("a.csv", { types: { n: "number" }, schema: z.object({ n: z.number() }) })).toEqualTypeOf<{
    n: number;
  }>();
  interface Order {
    id: string;
  }
  expectTypeOf(writeTable(readTable<Order>("a.csv"), "b.json")).toEqualTypeOf<Promise<void>>();
});
