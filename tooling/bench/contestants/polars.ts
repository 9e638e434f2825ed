// node polars.js <job> <file> <columns as JSON>
import pl from "nodejs-polars";

const [job = "", file = "", columns = ""] = process.argv.slice(2);
const { key, value, number = key }: Record<"key" | "value" | "number", string> = JSON.parse(columns);

// With no rows to infer from, every column is text.
const table = pl.scanCSV(file, { inferSchemaLength: 0 });
const n = pl.col(number).cast(pl.Float64);
const queries: Record<string, () => pl.LazyDataFrame> = {
  derive: () => table.withColumns(n.mul(1.15).alias("scaled")),
  "derive-sum": () =>
    table
      .withColumns(pl.col(key).str.slice(0, Number(value)).alias("key"))
      .groupBy("key")
      .agg(n.sum().alias("sum")),
  filter: () => table.filter(pl.col(key).eq(pl.lit(value))),
  frequency: () => table.groupBy(key).agg(pl.len().alias("count")).sort("count", true),
  stats: () =>
    table
      .groupBy(key)
      .agg(
        pl.lit(number).alias("column"),
        pl.lit("number").alias("type"),
        n.count().alias("count"),
        n.isNull().sum().alias("empty"),
        n.min().alias("min"),
        n.max().alias("max"),
        n.sum().alias("sum"),
        n.mean().alias("mean"),
        n.std().alias("stddev"),
      ),
  median: () => table.groupBy(key).agg(n.median().alias("median")),
  dedupe: () => table.unique({ subset: [key], keep: "first" }),
  sort: () => table.sort(n),
};

(await queries[job]?.().collect())?.writeCSV("/dev/stdout");
