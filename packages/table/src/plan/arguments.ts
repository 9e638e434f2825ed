import type { Rule } from "@procflow/csv-wasm/options";
import { describe } from "@procflow/iter/engine";
import { checkNames } from "./columns.js";

/** One column, or several. */
export type Names<Name> = Name | readonly Name[];

/** The rule for an option that `checkNames` then looks at. */
export const someNames: Rule = { expects: "column names", accepts: () => true };

/** As `checkNames`, for an option that may be left out. An empty list is the same as none. */
export function optionalNames(what: string, names: unknown): readonly string[] | undefined {
  const isNone = names === undefined || (Array.isArray(names) && names.length === 0);
  return isNone ? undefined : checkNames(what, names);
}

/** Throws a TypeError unless `count` is a number of rows. */
export function checkCount(method: string, count: unknown): void {
  if (count !== Infinity && !(Number.isInteger(count) && (count as number) >= 0))
    throw new TypeError(`${method}: the count must be a whole number from 0 up, but got ${describe(count)}.`);
}
