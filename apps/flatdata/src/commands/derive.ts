import { derive, expression } from "@procflow/table/internal";
import { parseAssignment } from "../syntax/assignments.js";
import { addToList } from "../syntax/flag-values.js";
import { verb } from "../verb.js";

export const deriveCommand = verb<{ and?: string[] }>({
  name: "derive",
  summary: "Add or replace a column, computed with JavaScript",
  operand: ["<name=expression>", "in single quotes: the column's name, and a JavaScript expression"],
  own: {
    and: [
      "--and <name=expression>",
      "a further column, which sees those before it; may be repeated",
      addToList,
    ],
  },
  notes: [
    'A column is a variable, and row["Cost $"] reaches any name. Columns of numbers',
    "are numbers, and an empty number is undefined. A result of null, undefined or",
    "NaN is written as empty.",
  ],
  examples: [
    "'month=date.slice(0,7)' orders.csv",
    "'net=total/1.2' --and 'tax=(total-net).toFixed(2)' orders.csv",
  ],
  rows: "reads",
  runsUserCode: () => true,
  steps: ({ flags: { and = [] } }, first) =>
    [first, ...and].map(parseAssignment).map(({ name, code }) => derive([name], expression(code))),
});
