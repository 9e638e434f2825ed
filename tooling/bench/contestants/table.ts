// node table.js <job> <file> [columns as JSON]
import { readTable, type Table, writeTable } from "procflow/table";

const [job = "", file = "", columns = "{}"] = process.argv.slice(2);
const { key, value, number }: Record<"key" | "value" | "number", string> = JSON.parse(columns);

const table = readTable(file);
const jobs: Record<string, () => Table<object>> = {
  csv2json: () => table,
  filter: () => table.where(key, "=", value),
  frequency: () => table.frequency(key),
  stats: () => table.stats({ select: number, by: key }),
  sort: () => table.sortBy({ column: number, as: "number" }),
};

const options =
  job === "csv2json" ? ({ format: "json" } as const) : ({ format: "csv", crlf: false } as const);
await writeTable(jobs[job]?.() ?? [], "/dev/stdout", options);
