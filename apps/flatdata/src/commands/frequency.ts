import { frequency } from "@procflow/table/internal";
import { isShown } from "../output.js";
import { columnsIn } from "../syntax/columns.js";
import { rowsFlag } from "../syntax/flag-values.js";
import { COLUMNS, verb } from "../verb.js";

export const frequencyCommand = verb<{ rows?: number }>({
  name: "frequency",
  summary: "Count each value, commonest first",
  operand: COLUMNS,
  own: { rows: rowsFlag("keep only the n commonest") },
  examples: ["city -n 10 orders.csv", "city,status orders.csv"],
  rows: "reads",
  steps: ({ flags }, list) => [frequency(columnsIn(list), flags.rows)],
  show: (job, pass) =>
    isShown(job, pass)
      ? import("../show/summaries.js").then(({ showCounts }) => showCounts(job, pass))
      : undefined,
});
