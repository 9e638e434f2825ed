// The rules for what a callback of `derive` returns.
import { WriteError } from "@procflow/csv-wasm";
import type { Misfit } from "@procflow/csv-wasm/cells";
import { showText } from "@procflow/csv-wasm/values";
import { createNotice } from "@procflow/transforms/internal";
import { TableError } from "../errors.js";
import type { Settings } from "../plan/plan.js";
import type { Origin, Place } from "../plan/rows.js";
import type { Fields } from "./callback.js";

/** A place as messages give it. */
export function describePlace({ row, line, hasNoLines }: Place): string {
  return `row ${row}${hasNoLines ? "" : ` (line ${line})`}`;
}

/** The error for a callback that is async or returns a promise. */
export function cannotWait(name: string, promise?: PromiseLike<unknown>): TypeError {
  // The TypeError is the failure to report.
  promise?.then(undefined, () => {});
  return new TypeError(
    `derive: the callback for ${showText(name)} gives a promise, and derive does not wait. Use map or concurrentMap, and then tableOf.`,
  );
}

/** Words a writer's refusal of a result. `names` are the columns of the values that it was given. */
export function unwritable(error: unknown, names: readonly string[], place: Place): unknown {
  if (!(error instanceof WriteError)) return error;
  const name = showText(names[(error.field ?? 1) - 1] as string);
  const advice = typeof error.advice === "string" ? [error.advice] : error.advice;
  const problem = `${error.problem}, in column ${name} at ${describePlace(place)}. `;
  return new TableError("bad-result", [problem, ...advice], { file: place.file, cause: error });
}

/** Whether one of the values that a callback reads is empty, which explains a NaN. */
export function hasEmptyValue(row: Fields, keys: readonly string[]): boolean {
  return keys.some((key) => (row[key] ?? "") === "");
}

/** Warns about the results that were NaN although no value was empty. */
export function tellNaN({ tell }: Settings, found: (Misfit & Origin) | undefined): void {
  if (!found) return;
  const { count, text, line, file } = found;
  const first = `in column ${showText(text)}, at ${describePlace(found)}`;
  const problem =
    count === 1
      ? `1 result is not a number (NaN), and is left empty: ${first}. `
      : `${count} results are not numbers (NaN), and are left empty. The first is ${first}. `;
  const advice = [
    "If a column holds numbers that are read as text, give it a type with ",
    { types: undefined },
    ".",
  ];
  tell(createNotice("doubt", "nan", line, [problem, ...advice]), file);
}
