import { readTable, writeTable } from "procflow/table";

const large = readTable("apps/docs/samples/orders.csv", {
  select: ["id", "customer", "total"],
  types: { total: "number" },
}).filter((order) => (order.total ?? 0) > 100);

await writeTable(large, "build/large.jsonl");
