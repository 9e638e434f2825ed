import { type Shape, sortBy } from "@procflow/table/internal";
import { InvalidArgumentError } from "commander";
import { findColumns } from "../syntax/columns.js";
import { MEMORY_FLAG } from "../syntax/flag-values.js";
import { COLUMNS, verb } from "../verb.js";

export const sortCommand = verb<{ numeric?: boolean; reverse?: boolean; rows?: number; memory?: number }>({
  name: "sort",
  summary: "Sort the rows, as text or as numbers",
  operand: COLUMNS,
  own: {
    numeric: ["--numeric", "compare as numbers, not by code point"],
    reverse: ["-r, --reverse", "put the greatest first"],
    rows: ["-n, --rows <n>", "keep only the first n rows", rowLimit],
    memory: MEMORY_FLAG,
  },
  examples: ["city,customer orders.csv", "total --numeric --reverse -n 10 orders.csv"],
  rows: "reads",
  steps({ flags: { numeric, reverse, rows, memory } }, list) {
    const as = numeric ? ("number" as const) : undefined;
    const keys = (shape: Shape) =>
      findColumns(list, shape).map((column) => ({ column, as, descending: reverse }));
    return [sortBy(keys, { limit: rows, memory })];
  },
});

/** The `sort` of a shell has another -n. */
function rowLimit(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a number of rows. To sort as numbers, use --numeric.");
}
