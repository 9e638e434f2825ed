import { expectTypeOf, test } from "vitest";
import type { Change, Table } from "../../src/index.js";

type Order = { id: string; city: string; total: number; at: Date; big: bigint };
type RowOf<T> = T extends Table<infer Row> ? { [Key in keyof Row]: Row[Key] } : never;
declare const orders: Table<Order>;
declare const cities: Table<{ city: string; id: number }>;
declare const loose: Table<Record<string, string>>;
declare function rowOf<T>(table: T): RowOf<T>;

test("aggregate gives the keys and then each result", () => {
  expectTypeOf(rowOf(orders.aggregate({ n: "count()" }, { by: "city" }))).toEqualTypeOf<{
    city: string;
    n: number;
  }>();
  const all = orders.aggregate({
    s: "sum(total)",
    b: "sum(big)",
    p: "p95(total)",
    d: "distinct(id)",
    at: "max(at)",
    f: "first(id)",
  });
  expectTypeOf(rowOf(all)).toEqualTypeOf<{
    s: number | null;
    b: number | bigint | null;
    p: number | null;
    d: number;
    at: Date | null;
    f: string | null;
  }>();
  expectTypeOf(rowOf(loose.aggregate({ top: "max(x)" }, { by: ["a", "b"] }))).toEqualTypeOf<{
    a: string;
    b: string;
    top: string | number | null;
  }>();
  const pivoted = rowOf(orders.aggregate({ n: "count()" }, { by: "city", pivot: "id" }));
  expectTypeOf(pivoted.city).toEqualTypeOf<string>();
  expectTypeOf(pivoted.any).toEqualTypeOf<number | string | undefined>();
});

test("a misspelt column or function does not compile", () => {
  // @ts-expect-error
  orders.aggregate({ s: "sum(totl)" });
  // @ts-expect-error
  orders.aggregate({ s: "p100(total)" });
  // @ts-expect-error
  orders.aggregate({ n: "count()" }, { by: "city" }).select("total");
  // @ts-expect-error
  orders.dedupe({ by: "town" });
  // @ts-expect-error
  orders.diff(cities, { on: "total" });
});

test("dedupe, head and sample keep the row", () => {
  expectTypeOf(orders.dedupe().head(1, { by: "city" }).sample(1)).toEqualTypeOf<Table<Order>>();
  expectTypeOf(rowOf(orders.frequency("city"))).toEqualTypeOf<{ city: string; count: number }>();
});

test("the kind of a join decides its row", () => {
  const left = orders.select("city", "id");
  type Joined<Id, Right> = { city: string; id: Id; id_2: Right };
  expectTypeOf(rowOf(left.joinWith(cities, { on: "city" }))).toEqualTypeOf<Joined<string, number>>();
  expectTypeOf(rowOf(left.joinWith(cities, { on: "city", kind: "left" }))).toEqualTypeOf<
    Joined<string, number | null>
  >();
  expectTypeOf(rowOf(left.joinWith(cities, { on: "city", kind: "full" }))).toEqualTypeOf<
    Joined<string | null, number | null>
  >();
  expectTypeOf(orders.joinWith(cities, { on: "city", kind: "anti" })).toEqualTypeOf<Table<Order>>();
});

test("diff adds the change", () => {
  expectTypeOf(rowOf(cities.diff(cities, { on: "id" }))).toEqualTypeOf<{
    change: Change;
    city: string;
    id: number;
  }>();
});
