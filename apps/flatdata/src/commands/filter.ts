import { existsSync } from "node:fs";
import { where } from "@procflow/table/internal";
import { suggestForOperand } from "../suggestions.js";
import { filterByCode } from "../syntax/code-conditions.js";
import { checkCondition, parseCondition } from "../syntax/conditions.js";
import { addToList } from "../syntax/flag-values.js";
import { verb } from "../verb.js";

export const filterCommand = verb<{ and?: string[]; invert?: boolean; ignoreCase?: boolean; js?: boolean }>({
  name: "filter",
  summary: "Keep the rows that meet a condition",
  operand: [
    "<condition>",
    "in quotes: col=text, col!=text, col~regex, col!~regex, or <, <=, >, >= with a number or a text",
  ],
  own: {
    and: ["--and <condition>", "a further condition; may be repeated", addToList],
    invert: ["--invert", "keep the other rows"],
    ignoreCase: ["--ignore-case", "take upper and lower case as the same"],
    js: ["--js", "take each condition as a JavaScript expression, as in derive"],
  },
  examples: [
    "--js 'total > 100 || city.startsWith(\"B\")' orders.csv",
    "'total>100' --and status=open orders.csv",
    "--ignore-case 'city~^(bath|york)$' orders.csv",
  ],
  rows: "reads",
  runsUserCode: ({ and = [], js }, first) =>
    js === true || [first, ...and].some((condition) => condition.includes("~")),
  steps(job, first) {
    const { and = [], invert, ignoreCase } = job.flags;
    const conditions = [first, ...and];
    if (job.flags.js) return [filterByCode(conditions, job.flags)];
    // A missing file is a sign of arguments out of place, which its own error tells better.
    const isInOrder =
      !suggestForOperand("filter", first, job.files) &&
      job.files.every((file) => file === undefined || existsSync(file));
    if (isInOrder) conditions.forEach(checkCondition);
    return [
      where((shape) => conditions.map((each) => parseCondition(each, shape, job)), { invert, ignoreCase }),
    ];
  },
});
