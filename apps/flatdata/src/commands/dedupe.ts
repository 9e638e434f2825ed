import { dedupe } from "@procflow/table/internal";
import { columnsIn } from "../syntax/columns.js";
import { oneOf } from "../syntax/flag-values.js";
import { verb } from "../verb.js";

export const dedupeCommand = verb<{ by?: string; keep?: "first" | "last" }>({
  name: "dedupe",
  summary: "Drop repeated rows, or keep one row for each key",
  own: {
    by: ["--by <columns>", "the key; by default the whole row"],
    keep: ["--keep <which>", "first or last; first by default", oneOf("first", "last")],
  },
  examples: ["orders.csv", "--by customer --keep last orders.csv"],
  rows: "reads",
  steps: ({ flags: { by, keep } }) => [dedupe({ by: by === undefined ? undefined : columnsIn(by), keep })],
});
