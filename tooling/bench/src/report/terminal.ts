import type { Case, Result, Unit } from "../cases/case.js";
import { figure, outcome, verdicts } from "./figures.js";

/** A case's medians on one line, and a line for each of its targets. */
export function describeResult({ id, targets }: Case, result: Result, unit: Unit): string {
  const figures = result.entries.map((entry) => `${entry.name} ${figure(entry, result.amount, unit)}`);
  const lines = verdicts(result, targets).map((one) =>
    one.goal ? `${one.measured}, target ${one.goal}: ${outcome(one)}` : one.measured,
  );
  return [`${id} (${unit}): ${figures.join(", ")}`, ...lines].join("\n    ");
}
