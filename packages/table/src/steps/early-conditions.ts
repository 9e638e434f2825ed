// A filter on a slow input cannot wait for 1,000 rows. It compares values as if they were plain, and so passes rows
// on at once, until it meets a value whose result another reading would change.
import type { Comparison } from "@procflow/csv-wasm/cells";
import { periodOf } from "@procflow/csv-wasm/internal";
import { amountOf, dateOf, isNullWord, isNumeric, type Notation } from "@procflow/csv-wasm/values";
import {
  type Condition,
  isDateText,
  isOrdering,
  kindOf,
  MARKS,
  mayMeanPeriod,
  ORDERS,
  plainNumberOf,
  textOf,
  type ValueTest,
} from "./conditions.js";

/** A test that needs no look at the first rows. */
export interface EarlyTest {
  test: ValueTest;
  /** Hears the column's values in order, and says whether the test is right so far, whatever follows. */
  accepts(text: string): boolean;
}

/** Undefined if the right side itself has a meaning only once the column's reading is known. */
export function earlyTest(condition: Condition, notation: Notation): EarlyTest | undefined {
  // Only the first rows tell whether 2031 is a year or a text.
  if (mayMeanPeriod(condition) && isNumeric(textOf(condition.value))) return undefined;
  return earlyNumbers(condition, notation) ?? earlyDates(condition, notation);
}

function earlyNumbers({ operator, value }: Condition, { decimal, nulls }: Notation): EarlyTest | undefined {
  const right = textOf(value);
  const plain = kindOf(value) === "number" ? right : plainNumberOf(right, decimal);
  if (plain === undefined) return undefined;
  const isText = typeof value === "string";
  const number = Number(plain);
  // What the right side is in a column with decimal commas.
  const numberThere = isText && !decimal ? Number(plainNumberOf(right, ",")) : number;
  const outcome = (left: string | undefined, other: number) =>
    operator.includes("<=>".charAt(Math.sign(Number(left) - other) + 1));
  let isFirst = isText;
  let mayBeComma = decimal === undefined;
  return {
    test: { comparison: operator as Comparison, value: plain, reading: { type: "number", decimal, nulls } },
    accepts(text) {
      if (isBlank(text, nulls) || isNullWord(text)) return true;
      // Beside dates, the right side may be a year.
      if (isFirst && isDateText(text)) return false;
      isFirst = false;
      if (!isNumeric(text, decimal))
        return (decimal ? [decimal] : MARKS).every((mark) => !amountOf(text, mark));
      mayBeComma &&= isNumeric(text, ",");
      return !mayBeComma || outcome(text, number) === outcome(amountOf(text, ",")?.plain, numberThere);
    },
  };
}

function earlyDates({ operator, value }: Condition, { dates, nulls }: Notation): EarlyTest | undefined {
  const period = value instanceof Date ? { value: value.toISOString() } : periodOf(textOf(value), undefined);
  if (!period) return undefined;
  // Until a first date has come, the column may turn out to be text, in which an empty value is the least.
  let isDates = value instanceof Date || !isOrdering(operator);
  return {
    test: { comparison: operator as Comparison, ...period, reading: { type: "date", dates, nulls } },
    accepts(text) {
      if (text === "" && (isDates || operator.includes(">"))) return true;
      if (!isDates && (isBlank(text, nulls) || !isDateText(text))) return false;
      isDates = true;
      return dates !== undefined || ORDERS.every((order) => Object.is(dateOf(text, order), dateOf(text)));
    },
  };
}

function isBlank(text: string, nulls: Notation["nulls"]): boolean {
  return text === "" || nulls?.some((word) => word.trim() === text.trim()) === true;
}
