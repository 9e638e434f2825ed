import { slice } from "@procflow/table/internal";
import { rowsFlag, wholeNumber } from "../syntax/flag-values.js";
import { verb } from "../verb.js";

export const headCommand = verb<{ rows?: number; skip?: number }>({
  name: "head",
  summary: "Keep the first rows",
  own: {
    rows: rowsFlag("keep this many rows; 10 by default"),
    skip: ["--skip <n>", "leave out this many rows first", wholeNumber(0)],
  },
  examples: ["orders.csv", "--skip 1000 -n 5 orders.csv"],
  rows: "copies",
  steps: ({ flags: { skip = 0, rows = 10 } }) => [slice(skip, rows)],
});
