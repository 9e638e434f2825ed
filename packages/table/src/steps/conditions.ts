// Turns a condition of `where` into a test as plain data. Its right side is read as its column is.
import type { Comparison } from "@procflow/csv-wasm/cells";
import { adviseReading, type Decision, periodOf } from "@procflow/csv-wasm/internal";
import {
  amountOf,
  type ColumnReading,
  type DateOrder,
  type Decimal,
  dateOf,
  isNumeric,
  type Notation,
  numberOf,
  showText,
} from "@procflow/csv-wasm/values";
import type { Wording } from "@procflow/transforms/internal";
import { TableError } from "../errors.js";
import type { Column } from "../plan/shape.js";
import { type Decide, isGivenAsText, isTyped } from "../readings/start.js";

/** How `where` compares. `~` and `!~` take a regular expression. */
export type Operator = Comparison | "~" | "!~";

/** What `where` compares a column with. */
export type Comparand = string | number | bigint | boolean | Date | RegExp | null;

export interface Condition {
  column: Column;
  operator: Operator;
  value: Comparand;
  /** What may have been meant by it, which is said if it is compared as text. */
  ifText?: string | undefined;
  /** The same, but it is said only if no row matches. */
  ifNoMatch?: string | undefined;
}

/** A comparison of values: `value` is a plain number, or an ISO date that stands for `span` milliseconds. */
export interface ValueTest {
  comparison: Comparison;
  value: string;
  reading: ColumnReading;
  span?: number | undefined;
}

/** A condition that compares values, and how its column is read. */
export interface Resolved {
  test: ValueTest;
  decision: Decision;
  /** What is unsure about the right side. */
  doubt?: Wording | undefined;
}

export const ORDERS = ["dmy", "mdy", "ymd"] as const;
export const MARKS = [".", ","] as const;

export const isOrdering = (operator: Operator) => /[<>]/.test(operator);

/** The right side as text. */
export function textOf(value: Comparand): string {
  // JavaScript would fill a long integer up with zeros.
  if (typeof value === "number" && Number.isInteger(value) && Math.abs(value) < 1e21)
    return String(BigInt(value));
  if (value === Infinity || value === -Infinity) return `${Math.sign(value)}e999999999`;
  return value instanceof Date ? value.toISOString() : String(value ?? "");
}

/** What a right side that is not a string makes of its column. */
export function kindOf(value: Comparand): "number" | "date" | undefined {
  if (typeof value === "number" || typeof value === "bigint") return "number";
  return value instanceof Date ? "date" : undefined;
}

/** Whether the condition may compare values, so that it needs the reading of its column. */
export function needsReading(condition: Condition): boolean {
  const { column, operator, value } = condition;
  if (kindOf(value)) return true;
  if (operator.endsWith("~") || typeof value !== "string" || isGivenAsText(column)) return false;
  if (isTyped(column)) return column.slot.type !== "boolean" && value.trim() !== "";
  if (isOrdering(operator)) return /\d/.test(value);
  if (mayMeanPeriod(condition)) return true;
  return (
    !isNumeric(value) &&
    /\d\D+\d+\D+\d|[a-z]/i.test(value) &&
    ORDERS.some((order) => !Number.isNaN(dateOf(value, order)))
  );
}

/** Whether `=` or `!=` may meet real dates in a column without a type, so that 2031-02 or 2031 is more than a text. */
export function mayMeanPeriod({ column, operator, value }: Condition): boolean {
  if (column.slot.mayHold !== "date" || isOrdering(operator) || typeof value !== "string") return false;
  return periodOf(value, undefined) !== undefined;
}

/** What to say if no row matches, where `=` has compared a month as text. */
export function adviseOnMonth(condition: Condition): Wording | undefined {
  const { column, operator, value } = condition;
  const isMonth = typeof value === "string" && /^\d{4}-(0[1-9]|1[0-2])$/.test(value);
  if (operator !== "=" || !isMonth || isTyped(column) || isGivenAsText(column) || needsReading(condition))
    return undefined;
  const problem = `${showText(value)} was compared as text. To find the dates of that month, use `;
  return [problem, { types: { [column.key]: "date" } }, "."];
}

/** The comparison of values that a condition makes, or undefined if it compares text. Throws a `TableError`. */
export function resolve(condition: Condition, decide: Decide, notation: Notation): Resolved | undefined {
  const { column, operator, value } = condition;
  const comparison = operator as Comparison;
  const text = textOf(value);
  const wanted = kindOf(value);
  if (wanted) {
    const decision = decide(column, { wanted });
    return { test: { comparison, value: text, reading: decision.reading }, decision };
  }
  const own = decide(column, { compared: [text] });
  const resolved =
    resolveDate(condition, own, decide, notation) ?? resolveNumber(condition, own, decide, notation);
  const { type } = own.reading;
  if (resolved || type === "string" || own.isPlain || !isOrdering(operator) || condition.ifText)
    return resolved;
  // In text order, the values of this column would be in no order at all.
  const [what, example] = type === "date" ? ["a date", "2031-01-15"] : ["a number", "1234.5"];
  const advice =
    isTyped(column) && type === "date"
      ? adviseReading({ ...notation, type, text, column: column.key })
      : undefined;
  throw new TableError("bad-step", [
    `${showText(text)} is not ${what} as column ${showText(column.label)} has them. `,
    ...(advice ?? [
      `Write it as in ${example}, or compare text with `,
      { types: { [column.key]: "string" } },
      ".",
    ]),
  ]);
}

function resolveDate(
  { column, operator, value }: Condition,
  own: Decision,
  decide: Decide,
  notation: Notation,
): Resolved | undefined {
  const text = value as string;
  const startsWithDate = own.first !== undefined && isDateText(own.first);
  const isDates = own.reading.type === "date";
  // 2031 and 20310115 are numbers too, and a column of numbers must not wait to be told from one of dates.
  if (isNumeric(text) && !(isDates && (startsWithDate || isTyped(column)))) return undefined;
  const isEquality = !isOrdering(operator) && !isTyped(column);
  const mayBeDates = startsWithDate || isEquality || (own.reading.type === "number" && isIsoDay(own.first));
  if (!isDates && !mayBeDates) return undefined;
  const decision = isDates ? own : decide(column, { wanted: "date", compared: [text] });
  const order = isDates ? (decision.reading.dates ?? notation.dates) : undefined;
  const period = periodOf(text, order) ?? (isDates && !order ? onlyPeriod(text) : undefined);
  return (
    period && { test: { comparison: operator as Comparison, ...period, reading: decision.reading }, decision }
  );
}

function resolveNumber(
  { column, operator, value }: Condition,
  own: Decision,
  decide: Decide,
  notation: Notation,
): Resolved | undefined {
  const text = value as string;
  const isNumbers = own.reading.type === "number" || own.reading.type === "amount";
  if (isTyped(column) ? !isNumbers : !isOrdering(operator)) return undefined;
  if (!isNumbers && plainNumberOf(text, notation.decimal) === undefined) return undefined;
  const decision = isNumbers ? own : decide(column, { wanted: "number" });
  const { reading } = decision;
  const mark = reading.decimal ?? notation.decimal;
  const found = (plain: string, doubt?: Wording): Resolved => ({
    test: { comparison: operator as Comparison, value: plain, reading },
    decision,
    doubt,
  });
  const plain = plainNumberOf(text, mark);
  if (plain !== undefined) return found(plain);

  const [usual, other] = [mark ?? ".", mark === "," ? "." : ","] as const;
  const amount = amountOf(text, usual) ?? amountOf(text, other);
  if (!amount || isBeyondRange(amount.plain)) return undefined;
  if (amount.unit && reading.unit && amount.unit !== reading.unit) {
    const problem = `${showText(text)} is in ${showText(amount.unit)}, but column ${showText(column.label)} is in ${showText(reading.unit)}.`;
    throw new TableError("bad-step", `${problem} Write the number in that unit.`);
  }
  const compared = `${showText(text)} is compared as ${amount.plain}`;
  if (amount.unit && !reading.unit && column.slot.type !== "amount")
    return found(
      amount.plain,
      `${compared}, because column ${showText(column.label)} has no currency or unit.`,
    );
  const isSure = mark !== undefined || amount.unit !== "" || !text.includes(",");
  return found(
    amount.plain,
    isSure ? undefined : `${compared}. Write a number with a decimal point and no commas to be sure.`,
  );
}

/** A number with this decimal mark, or else a plain one, as plain text. */
export function plainNumberOf(text: string, decimal: Decimal | undefined): string | undefined {
  const mark = isNumeric(text, decimal) ? decimal : undefined;
  const plain = isNumeric(text, mark) ? amountOf(text, mark)?.plain : undefined;
  return plain === undefined || isBeyondRange(plain) ? undefined : plain;
}

/** Whether a text is a date in some order, and not a number. */
export function isDateText(text: string): boolean {
  return !isNumeric(text) && ORDERS.some((order) => !Number.isNaN(dateOf(text, order)));
}

function isBeyondRange(plain: string): boolean {
  return /e/i.test(plain) && Number.isNaN(numberOf(plain));
}

/** As in 20310115. */
function isIsoDay(text: string | undefined): boolean {
  return text !== undefined && !Number.isNaN(dateOf(text));
}

/** The period that a date stands for, if only one order reads it, or all that do agree. */
function onlyPeriod(text: string): ReturnType<typeof periodOf> {
  const periods = ORDERS.flatMap((order: DateOrder) => periodOf(text, order) ?? []);
  return periods.every(({ value }) => value === periods[0]?.value) ? periods[0] : undefined;
}
