import { stats } from "@procflow/table/internal";
import { isShown } from "../output.js";
import { columnsIn } from "../syntax/columns.js";
import { verb } from "../verb.js";

export const statsCommand = verb<{ select?: string; by?: string }>({
  name: "stats",
  summary: "Give count, min, max, sum, mean and stddev, also by group",
  own: {
    select: ["--select <columns>", "the columns to sum up; by default all but those of --by"],
    by: ["--by <columns>", "make a group of each value of these"],
  },
  examples: ["orders.csv", "--select total --by status orders.csv"],
  rows: "reads",
  steps: ({ flags: { select, by } }) => [
    stats({
      select: select === undefined ? undefined : columnsIn(select),
      by: by === undefined ? undefined : columnsIn(by),
    }),
  ],
  show: (job, pass) =>
    isShown(job, pass)
      ? import("../show/summaries.js").then(({ showStats }) => showStats(job, pass))
      : undefined,
});
