import { type Column, join, type Shape } from "@procflow/table/internal";
import { VERB_FLAGS } from "../flag-sets.js";
import { planOf } from "../input.js";
import { UsageError } from "../report/errors.js";
import { findColumns, MissingColumnError } from "../syntax/columns.js";
import { verb } from "../verb.js";

export const joinCommand = verb<{ left?: boolean; rightColumn?: string }>({
  name: "join",
  summary: "Add the columns of another file's matching rows",
  operand: ["<column>", "the column whose values must be equal, or a list of them"],
  files: "two",
  flags: VERB_FLAGS.filter((flag) => flag !== "input"),
  own: {
    left: ["--left", "also keep the left rows that have no match"],
    rightColumn: ["--right-column <column>", "the column of the right file, if its name differs"],
  },
  examples: ["city orders.csv cities.csv", "customer --right-column name --left orders.csv customers.csv"],
  rows: "reads",
  request: { files: [0] },
  steps(job, list, request) {
    const { rightColumn, left } = job.flags;
    const advice = rightColumn === undefined ? " --right-column names it for that file." : "";
    return [
      join(planOf(job, { ...request, files: [1], isUntyped: true }), {
        on: keysIn(list, job.files[0], ""),
        rightOn: keysIn(rightColumn ?? list, job.files[1], advice),
        kind: left ? "left" : "inner",
      }),
    ];
  },
});

function keysIn(list: string, file: string | undefined, advice: string): (shape: Shape) => Column[] {
  return (shape) => {
    try {
      return findColumns(list, shape);
    } catch (error) {
      throw error instanceof MissingColumnError
        ? new UsageError(`${file ?? "stdin"}: ${error.message}${advice}`)
        : error;
    }
  };
}
