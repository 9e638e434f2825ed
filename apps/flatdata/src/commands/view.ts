import { MAX_FIELDS } from "@procflow/csv-wasm/options";
import { READ_FLAGS } from "../flag-sets.js";
import { rowsFlag } from "../syntax/flag-values.js";
import { verb } from "../verb.js";

export const viewCommand = verb<{ rows?: number; vertical?: boolean }>({
  name: "view",
  summary: "Show the first rows as an aligned table",
  flags: READ_FLAGS,
  own: {
    rows: rowsFlag("show this many rows; 20 by default"),
    vertical: ["--vertical", "show a line for each field"],
  },
  examples: ["orders.csv", "--vertical -n 1 orders.csv", "-n 500 orders.csv | less -S"],
  rows: "takes",
  request: { maxFields: MAX_FIELDS },
  steps: () => [],
  // What measures the width of text is slow to load.
  show: async (job, pass) => (await import("../show/rows.js")).showRows(job, pass),
});
