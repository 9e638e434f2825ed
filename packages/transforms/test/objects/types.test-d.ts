import { expectTypeOf, test } from "vitest";
import { z } from "zod";
import {
  fromCsvToObjects,
  fromTsvToObjects,
  parseCsvToObjects,
  type RowReader,
  readTable,
  type Schema,
} from "../../src/index.js";

declare function itemOf<T>(items: AsyncIterable<T>): T;

test("select and types give the exact object", () => {
  type Order = { id: string; total: number | null };
  expectTypeOf(
    itemOf(readTable("a.csv", { select: ["id", "total"], types: { total: "number" } })),
  ).toEqualTypeOf<Order>();
  expectTypeOf(fromCsvToObjects({ select: ["id", "total"], types: { total: "number" } })).toEqualTypeOf<
    RowReader<Order>
  >();
  expectTypeOf(parseCsvToObjects("", { select: ["id", "total"], types: { total: "number" } })).toEqualTypeOf<
    Order[]
  >();
  expectTypeOf(fromTsvToObjects({ select: ["id"], types: { total: "number" } })).toEqualTypeOf<
    RowReader<{ id: string }>
  >();
});

test("each type", () => {
  const table = readTable("a.csv", {
    select: ["s", "i", "b", "d", "f", "2024"],
    types: {
      s: "string",
      i: "bigint",
      b: "boolean",
      d: "date",
      f: (text) => text.split("|"),
      2024: "number",
    },
  });
  expectTypeOf(itemOf(table)).toEqualTypeOf<{
    s: string;
    i: bigint | null;
    b: boolean | null;
    d: Date | null;
    f: string[] | null;
    "2024": number | null;
  }>();
});

test("without select, other columns are strings that may be missing", () => {
  const item = itemOf(readTable("a.csv", { types: { total: "number" } }));
  expectTypeOf(item.total).toEqualTypeOf<number | null>();
  expectTypeOf(item.city).toEqualTypeOf<string | undefined>();
  expectTypeOf(fromCsvToObjects()).toEqualTypeOf<RowReader<Record<string, string>>>();
});

test("auto, and names that are known only at run time", () => {
  type Value = string | number | boolean | null;
  expectTypeOf(itemOf(readTable("a.csv", { types: "auto" }))).toEqualTypeOf<Record<string, Value>>();
  expectTypeOf(itemOf(readTable("a.csv", { types: "auto", select: ["a"] }))).toEqualTypeOf<{ a: Value }>();
  expectTypeOf(itemOf(readTable("a.csv", { select: ["a"] as string[] }))).toEqualTypeOf<
    Record<string, string>
  >();
  const types = {} as Record<string, "number">;
  expectTypeOf(itemOf(readTable("a.csv", { types }))).toEqualTypeOf<Record<string, string | number | null>>();
});

test("a schema or a type argument decides", () => {
  const schema = z.object({ total: z.number() });
  expectTypeOf(itemOf(readTable("a.csv", { types: { total: "number" }, schema }))).toEqualTypeOf<{
    total: number;
  }>();
  expectTypeOf(fromCsvToObjects<{ a: number }>({ types: "auto" })).toEqualTypeOf<RowReader<{ a: number }>>();
  const generic = <T>(own: Schema<T>): RowReader<T> => fromCsvToObjects({ schema: own });
  expectTypeOf(generic(schema)).toEqualTypeOf<RowReader<{ total: number }>>();
});

test("mistakes do not compile", () => {
  // @ts-expect-error: there is no such type
  fromCsvToObjects({ types: { a: "int" } });
  // @ts-expect-error: the column is not selected
  itemOf(readTable("a.csv", { select: ["id"] })).total;
});
