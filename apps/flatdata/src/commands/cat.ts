import { sourceColumn } from "@procflow/table/internal";
import { verb } from "../verb.js";

export const catCommand = verb<{ source?: string }>({
  name: "cat",
  summary: "Make one table of several files, matching columns by name",
  own: { source: ["--source <name>", "add a column of this name, with each row's file"] },
  examples: ["jan.csv feb.csv -o all.csv", "--source file *.csv"],
  rows: "copies",
  steps: ({ flags }) => (flags.source === undefined ? [] : [sourceColumn(flags.source)]),
});
