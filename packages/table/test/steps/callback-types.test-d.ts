import { expectTypeOf, test } from "vitest";
import { readTable, type Table } from "../../src/index.js";

type Order = { id: string; total: number | null; 2031: string };
type RowOf<T> = T extends Table<infer Row> ? Row : never;
declare const orders: Table<Order>;
declare function rowOf<T>(table: T): RowOf<T>;

test("derive adds a column, or replaces the type of one", () => {
  const result = orders.derive({
    id: (order) => Number(order.id),
    paid: ({ total }, index) => total === index,
  });
  expectTypeOf(rowOf(result)).toEqualTypeOf<{
    id: number;
    total: number | null;
    2031: string;
    paid: boolean;
  }>();
  const stored = orders.derive({ link: () => new URL("https://example.org"), at: () => new Date() });
  expectTypeOf(rowOf(stored.select("link", "at"))).toEqualTypeOf<{ link: string; at: Date }>();
  // @ts-expect-error There is no such column.
  orders.derive({ net: (order) => order.totl });
  // @ts-expect-error A column needs a function.
  orders.derive({ net: 1 });
});

test("rename moves a type to the new name", () => {
  const result = orders.rename({ id: "total", total: "amount", 2031: "year" });
  expectTypeOf(rowOf(result)).toEqualTypeOf<{ total: string; amount: number | null; year: string }>();
  // @ts-expect-error There is no such column.
  orders.rename({ id: "key", totl: "amount" });
  // @ts-expect-error The old name is gone.
  result.select("id");
});

test("a row that allows any name keeps its typed columns", () => {
  const table = readTable("orders.csv", { types: { total: "number" } })
    .derive({ large: (order) => (order.total ?? 0) > 100 })
    .rename({ total: "amount", city: "town" });
  expectTypeOf(rowOf(table).large).toEqualTypeOf<boolean>();
  expectTypeOf(rowOf(table).amount).toEqualTypeOf<number | null>();
  expectTypeOf(rowOf(table).town).toEqualTypeOf<string>();
  table.where("large", "=", true).aggregate({ sum: "sum(amount)" }, { by: "town" });
});

test("filter gives a table, and narrows with a type guard", () => {
  expectTypeOf(orders.filter(async (order) => order.id)).toEqualTypeOf<Table<Order>>();
  const paid = orders.filter((order): order is Order & { total: number } => order.total !== null);
  expectTypeOf(rowOf(paid).total).toEqualTypeOf<number>();
});
