import { join } from "@procflow/table/internal";
import { VERB_FLAGS } from "../flag-sets.js";
import { UsageError } from "../report/errors.js";
import { FIRST_FILE, keysIn, stepsWithSecond } from "../two-files.js";
import { verb } from "../verb.js";

const KINDS = ["left", "full", "semi", "anti"] as const;

type JoinFlags = { [Flag in (typeof KINDS)[number] | "loose"]?: boolean } & { rightColumn?: string };

export const joinCommand = verb<JoinFlags>({
  name: "join",
  summary: "Add the columns of another file's matching rows",
  operand: ["<column>", "the column whose values must be equal, or a list of them"],
  files: "two",
  flags: VERB_FLAGS.filter((flag) => flag !== "input"),
  own: {
    left: ["--left", "also keep the left rows that have no match"],
    full: ["--full", "also keep the rows of both files that have no match"],
    semi: ["--semi", "keep only the left rows that have a match, and add no column"],
    anti: ["--anti", "keep only the left rows that have no match"],
    loose: ["--loose", "ignore case, outer spaces and leading zeros in the keys"],
    rightColumn: ["--right-column <column>", "the column of the right file, if its name differs"],
  },
  examples: ["city orders.csv cities.csv", "customer --right-column name --left orders.csv customers.csv"],
  rows: "reads",
  request: FIRST_FILE,
  steps(job, list, request) {
    const { rightColumn, loose } = job.flags;
    const [kind, second] = KINDS.filter((each) => job.flags[each]);
    if (second) throw new UsageError(`--${kind} and --${second} exclude each other.`);
    const advice = rightColumn === undefined ? " --right-column names it for that file." : "";
    const on = keysIn(list, job.files[0]);
    const rightOn = keysIn(rightColumn ?? list, job.files[1], advice);
    return stepsWithSecond(job, request, (right) => join(right, { on, rightOn, kind, loose }));
  },
});
