import {
  type Comparison,
  type Misfit,
  RowFilter,
  type Condition as RowTest,
  type Shift,
} from "@procflow/csv-wasm/cells";
import { type Decimal, numberOf } from "@procflow/csv-wasm/values";
import { describe } from "@procflow/iter/engine";
import { createNotice } from "@procflow/transforms/internal";
import { TableError } from "../errors.js";
import type { Step } from "../plan/plan.js";
import type { Rows } from "../plan/rows.js";
import { type Column, including, indexesIn, type Shape } from "../plan/shape.js";
import type { Work } from "../plan/step.js";
import { foldCase } from "./fold-case.js";
import { tellNotNumbers } from "./not-numbers.js";

/** How `where` compares. `~` and `!~` take a regular expression. */
export type Operator = Comparison | "~" | "!~";

/** What `where` compares a column with. */
export type Comparand = string | number | bigint | boolean | Date | RegExp | null;

/** Options of `where`. */
export interface WhereOptions {
  /** Takes upper and lower case as the same. */
  ignoreCase?: boolean | undefined;
  /** Keeps the rows that do not meet the condition. */
  invert?: boolean | undefined;
}

export interface Condition {
  column: Column;
  operator: Operator;
  value: Comparand;
  /** What may have been meant by it, which is said if no row matches. */
  ifNoMatch?: string | undefined;
}

const OPERATORS: readonly unknown[] = ["=", "!=", "<", "<=", ">", ">=", "~", "!~"];

/** Throws a TypeError unless the operator and the value make a condition. */
export function checkCondition(operator: unknown, value: unknown): void {
  if (!OPERATORS.includes(operator))
    throw new TypeError(
      `where: the operator must be one of ${OPERATORS.join(" ")}, but got ${describe(operator)}.`,
    );
  const isPattern = String(operator).endsWith("~");
  const isValue = value === null || value instanceof Date || /^(number|bigint|boolean)$/.test(typeof value);
  if (
    typeof value === "string" ||
    (isPattern ? value instanceof RegExp : isValue && !Number.isNaN(value?.valueOf()))
  )
    return;
  const wanted = isPattern ? "a regular expression" : "a text, a number, a boolean, a date or null";
  throw new TypeError(`where: ${operator} takes ${wanted}, but got ${describe(value)}.`);
}

/** Keeps the rows that meet every condition. Each is tested on the rows that met those before it. */
export function where(
  choose: (shape: Shape) => Condition[],
  { invert, ignoreCase = false }: WhereOptions = {},
): Step {
  return {
    bind(shape, context) {
      const { decimal } = context.settings.notation;
      const conditions = choose(shape);
      const tests = conditions.map((condition) => toTest(condition, ignoreCase, decimal));
      const slots = conditions.map(({ column }) => column.slot);
      return {
        shape,
        needs: (wanted) => including(wanted, slots),
        start(layout) {
          const columns = indexesIn(layout, slots);
          const settings = { tests, columns, invert, decimal };
          const work = new WhereWork(settings);
          const finish = () => {
            const { kept, misfits } = work.take();
            const outcome = invert
              ? ["Such rows do not match, so ", { invert }, " keeps them."]
              : ["Such rows do not match."];
            for (const [index, { column }] of conditions.entries())
              tellNotNumbers(context.settings, misfits[index], column.label, outcome);
            const advice = conditions.find(({ ifNoMatch }) => ifNoMatch)?.ifNoMatch;
            if (advice && kept === 0)
              context.settings.tell(createNotice("doubt", "no-match", 1, `No row matched. ${advice}`));
          };
          return { work, task: { name: "where", settings }, finish };
        },
      };
    },
  };
}

/** A condition as plain data. */
type Test =
  | { comparison: Comparison; value: string | number; ignoreCase: boolean }
  | { pattern: RegExp; matches: boolean };

interface WhereSettings {
  tests: Test[];
  columns: number[];
  invert: boolean | undefined;
  decimal: Decimal | undefined;
}

interface Filtered {
  kept: number;
  misfits: (Misfit | undefined)[];
}

export class WhereWork implements Work<Filtered> {
  private kept = 0;
  private readonly filter: RowFilter;

  constructor({ tests, columns, invert, decimal }: WhereSettings) {
    const conditions = tests.map((test, index) => toRowTest(test, columns[index] as number));
    this.filter = new RowFilter(conditions, { invert, decimal });
  }

  push(rows: Rows): Rows[] {
    const picked = this.filter.push(rows);
    this.kept += picked.rowCount;
    return [picked];
  }

  take(): Filtered {
    const { kept } = this;
    this.kept = 0;
    return { kept, misfits: this.filter.misfits.map((misfits) => misfits.take()) };
  }

  merge(part: Filtered, before: Shift): void {
    this.kept += part.kept;
    for (const [index, misfits] of this.filter.misfits.entries()) misfits.merge(part.misfits[index], before);
  }

  close(): void {
    this.filter.close();
  }
}

function toTest({ operator, value }: Condition, ignoreCase: boolean, decimal: Decimal | undefined): Test {
  if (operator === "~" || operator === "!~")
    return { pattern: toPattern(value as string | RegExp, ignoreCase), matches: operator === "~" };
  if (typeof value === "number") return { comparison: operator, value, ignoreCase };
  const text = value instanceof Date ? value.toISOString() : String(value ?? "");
  const number = /[<>]/.test(operator) ? numberOf(text, decimal) : Number.NaN;
  return { comparison: operator, value: Number.isNaN(number) ? text : number, ignoreCase };
}

function toPattern(source: string | RegExp, ignoreCase: boolean): RegExp {
  const flags = ignoreCase ? "i" : "";
  // With g or y, each test would start where the last one ended.
  if (typeof source !== "string")
    return new RegExp(source, source.flags.replace(ignoreCase ? /[gyi]/g : /[gy]/g, "") + flags);
  try {
    return new RegExp(source, `${flags}u`);
  } catch {
    // The Unicode syntax refuses escapes that are usual elsewhere, such as \- and \_.
    try {
      return new RegExp(source, flags);
    } catch (error) {
      throw new TableError(
        "bad-step",
        `${(error as Error).message}. Put \\ before a character that is meant as itself.`,
      );
    }
  }
}

function toRowTest(test: Test, column: number): RowTest {
  if ("pattern" in test) return { column, test: (text) => test.pattern.test(text) === test.matches };
  const { comparison, value, ignoreCase } = test;
  if (!ignoreCase || typeof value === "number") return { column, comparison, value };
  const wanted = foldCase(value);
  if (comparison === "=") return { column, test: (text) => foldCase(text) === wanted };
  if (comparison === "!=") return { column, test: (text) => foldCase(text) !== wanted };
  return {
    column,
    test: (text) => comparison.includes("<=>".charAt(byCodePoint(foldCase(text), wanted) + 1)),
  };
}

/** -1, 0 or 1. The order of JavaScript's strings differs from this beyond U+FFFF. */
export function byCodePoint(one: string, other: string): number {
  let at = 0;
  while (at < one.length && one[at] === other[at]) at++;
  return Math.sign((one.codePointAt(at) ?? -1) - (other.codePointAt(at) ?? -1));
}
