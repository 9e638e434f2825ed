import { diff } from "@procflow/table/internal";
import { VERB_FLAGS } from "../flag-sets.js";
import { FIRST_FILE, keysIn, stepsWithSecond } from "../two-files.js";
import { verb } from "../verb.js";

export const diffCommand = verb({
  name: "diff",
  summary: "List the rows that were added, removed or changed",
  operand: ["<column>", "the column that identifies a row, or a list of them"],
  files: "two",
  flags: VERB_FLAGS.filter((flag) => flag !== "input"),
  notes: ["The first file is the old one. A removed row has its old values, and any other its new ones."],
  examples: ["id old.csv new.csv"],
  rows: "reads",
  request: FIRST_FILE,
  steps: (job, list, request) =>
    stepsWithSecond(job, request, (newer) =>
      diff(newer, keysIn(list, job.files[0]), keysIn(list, job.files[1])),
    ),
});
