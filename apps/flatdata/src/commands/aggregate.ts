import { aggregated } from "@procflow/table/internal";
import { parseAggregations } from "../syntax/aggregations.js";
import { columnsIn } from "../syntax/columns.js";
import { verb } from "../verb.js";

export const aggregateCommand = verb<{ by?: string; pivot?: string }>({
  name: "aggregate",
  summary: "Give sums, counts, medians and more for each group",
  operand: ["<results>", "in quotes: name=function(column), or a list of them"],
  own: {
    by: ["--by <columns>", "make a group of each value of these"],
    pivot: ["--pivot <column>", "make a column of each value of this one"],
  },
  notes: [
    "The functions are count, sum, mean, min, max, stddev, median, p1 to p99, distinct, first and last.",
    "They skip empty values. count() counts rows.",
  ],
  examples: [
    "'n=count(),top=max(total)' --by city orders.csv",
    "'sum(total)' --by city --pivot status orders.csv",
  ],
  rows: "reads",
  steps: () => [],
  plan: ({ flags: { by, pivot } }, list, input) =>
    aggregated(input, parseAggregations(list), {
      by: by === undefined ? undefined : columnsIn(by),
      pivot: pivot === undefined ? undefined : columnsIn(pivot),
    }),
});
