import { headOfGroups, slice } from "@procflow/table/internal";
import { columnsIn } from "../syntax/columns.js";
import { rowsFlag, wholeNumber } from "../syntax/flag-values.js";
import { verb } from "../verb.js";

export const headCommand = verb<{ rows?: number; skip?: number; by?: string }>({
  name: "head",
  summary: "Keep the first rows, also of each group",
  own: {
    rows: rowsFlag("keep this many rows; 10 by default"),
    skip: ["--skip <n>", "leave out this many rows first", wholeNumber(0)],
    by: ["--by <columns>", "count the rows of each group of these apart"],
  },
  examples: ["orders.csv", "--skip 1000 -n 5 orders.csv", "-n 3 --by city orders.csv"],
  rows: ({ flags }) => (flags.by === undefined ? "copies" : "reads"),
  steps: ({ flags: { skip = 0, rows = 10, by } }) => [
    by === undefined ? slice(skip, rows) : headOfGroups(columnsIn(by), skip, rows),
  ],
});
