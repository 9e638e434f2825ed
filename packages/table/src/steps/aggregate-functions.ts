// The functions of `aggregate`: how a call is written, and what it asks of the kernels.
import type { Decision, Measure } from "@procflow/csv-wasm/internal";
import type { Notation } from "@procflow/csv-wasm/values";
import { nearestName } from "@procflow/transforms/table";
import { TableError } from "../errors.js";
import type { Column, Slot } from "../plan/shape.js";
import { type Decide, isGivenAsText, isTyped } from "../readings/start.js";

type Digit = 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
/** The functions that count, and so never give null. */
export type CountingFunction = "count" | "distinct";
export type NumberFunction = "sum" | "mean" | "stddev" | "median" | `p${Digit}${Digit | 0 | ""}`;
export type AggregateFunction = CountingFunction | NumberFunction | "min" | "max" | "first" | "last";

/** A function and the text between its parentheses. `count()` has none. */
export interface Call {
  fn: AggregateFunction;
  column: string | undefined;
}

const NAMES = ["count", "sum", "mean", "min", "max", "stddev", "median", "distinct", "first", "last"];
/** What other tools call them. */
const KNOWN_AS = new Map(
  Object.entries({
    mean: ["avg", "average"],
    stddev: ["std", "stdev", "sd", "stddev_samp"],
    distinct: ["nunique", "n_unique", "count_distinct", "distinct_count", "unique"],
    count: ["n", "len", "size"],
    max: ["p100"],
    min: ["p0"],
  }).flatMap(([ours, theirs]) => theirs.map((name) => [name, ours] as const)),
);

/** Reads a text such as `sum(total)`. For one that is no call it gives a sentence that says why. */
export function parseCall(text: string): Call | string {
  const [, name, inner = ""] = /^\s*(\w+)\s*\((.*)\)\s*$/s.exec(text) ?? [];
  if (name === undefined)
    return `${JSON.stringify(text)} is not a function of a column, such as sum(total) or count().`;
  const fn = name.toLowerCase();
  if (!NAMES.includes(fn) && !/^p[1-9]\d?$/.test(fn)) {
    const meant = KNOWN_AS.get(fn) ?? nearestName(fn, NAMES);
    const suggestion = meant === undefined ? "" : ` Did you mean ${meant}?`;
    return `There is no function ${name}.${suggestion} The functions are ${NAMES.join(", ")}, and p1 to p99.`;
  }
  if (fn === "count" && /^\s*\*?\s*$/.test(inner)) return { fn, column: undefined };
  return inner.trim() === ""
    ? `${fn} needs a column, as in ${fn}(total).`
    : { fn: fn as AggregateFunction, column: inner };
}

export function isCounting(fn: AggregateFunction): fn is CountingFunction {
  return fn === "count" || fn === "distinct";
}

/** Whether the function needs to know how the values of this column are written. */
export function readsValues(fn: AggregateFunction, column: Column): boolean {
  return wantsNumbers(fn) || ((fn === "min" || fn === "max") && !isGivenAsText(column));
}

/** What is known of a function's results. Throws a `TableError` if it does not fit the column's type. */
export function slotOf(fn: AggregateFunction, column: Column | undefined): Slot {
  if (!column || isCounting(fn)) return { type: "number" };
  if (!wantsNumbers(fn)) return readsValues(fn, column) && !isTyped(column) ? {} : { ...column.slot };
  if (column.slot.type !== "date") return { type: "number" };
  const problem = `${fn} takes numbers, but column ${JSON.stringify(column.label)} holds dates.`;
  throw new TableError("bad-step", `${problem} Use min, max, first or last for dates.`);
}

/** The measure for a function of a column that rows hold at `index`, and the decision that it rests on. */
export function measureOf(
  fn: AggregateFunction,
  column: Column,
  index: number,
  decide: Decide,
  { decimal, nulls }: Notation,
): { measure: Measure; decision?: Decision } {
  const of = fn === "median" || fn.startsWith("p") ? "quantile" : (fn as Exclude<Measure["of"], "rows">);
  const fraction = fn.startsWith("p") ? Number(fn.slice(1)) / 100 : undefined;
  const { type, isText } = column.slot;
  const isDouble = isText || type === "number" || type === "amount";
  const measure = { of, column: index, fraction, isDouble };
  if (!readsValues(fn, column))
    return {
      measure: { ...measure, reading: { type: "string", nulls: isTyped(column) ? undefined : nulls } },
    };
  const decision = decide(column, wantsNumbers(fn) ? { wanted: "number" } : {});
  // Where the first rows are empty, all the values decide between numbers and text.
  const isOpen = decision.reading.type === "string" && decision.first === undefined && !isTyped(column);
  if (isOpen) return { measure: { ...measure, reading: { type: "number", decimal, nulls }, orText: true } };
  return { measure: { ...measure, reading: decision.reading }, decision };
}

function wantsNumbers(fn: AggregateFunction): boolean {
  return !isCounting(fn) && !picksValue(fn);
}

/** Whether the result is one of the column's own values. */
export function picksValue(fn: AggregateFunction): boolean {
  return ["min", "max", "first", "last"].includes(fn);
}
