import { expression, filter, type Step } from "@procflow/table/internal";
import { UsageError } from "../report/errors.js";

/** The step of `filter --js`, which keeps the rows that meet every expression. */
export function filterByCode(
  conditions: readonly string[],
  { invert, ignoreCase }: { invert?: boolean; ignoreCase?: boolean },
): Step {
  if (ignoreCase)
    throw new UsageError(
      "--ignore-case does not apply to --js. Use toLowerCase(), or a pattern such as /bath/i.",
    );
  // Each is checked alone first, so that an error shows the one at fault.
  const [first, second] = conditions.map(expression);
  if (first && !second) return filter(first, { invert });
  // A comment would run to the end of the line.
  const all = conditions.map((code) => `(${code}${code.includes("//") ? "\n" : ""})`).join(" && ");
  return filter(expression(all), { invert });
}
