import { sample } from "@procflow/table/internal";
import { rowsFlag, wholeNumber } from "../syntax/flag-values.js";
import { verb } from "../verb.js";

export const sampleCommand = verb<{ rows?: number; seed?: number }>({
  name: "sample",
  summary: "Keep some rows at random, in their order",
  own: {
    rows: rowsFlag("keep this many rows; 10 by default"),
    seed: ["--seed <n>", "draw the same rows each time", wholeNumber(0)],
  },
  examples: ["-n 3 orders.csv", "-n 100 --seed 1 orders.csv"],
  rows: "copies",
  steps: ({ flags: { rows = 10, seed } }) => [sample(rows, seed)],
});
