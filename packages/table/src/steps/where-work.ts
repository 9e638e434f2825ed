// The work of `where` on rows, which any thread can do.
import {
  type Comparison,
  type Misfit,
  RowFilter,
  type Condition as RowTest,
  type Shift,
} from "@procflow/csv-wasm/cells";
import { TableError } from "../errors.js";
import type { Rows } from "../plan/rows.js";
import type { Work } from "../plan/step.js";
import { type Condition, textOf, type ValueTest } from "./conditions.js";
import { foldCase } from "./fold-case.js";

/** A condition as plain data. */
type Test =
  | ValueTest
  | { comparison: Comparison; value: string; ignoreCase: boolean }
  | { pattern: RegExp; matches: boolean };

interface WhereSettings {
  tests: Test[];
  columns: number[];
  invert: boolean | undefined;
}

export interface Filtered {
  kept: number;
  misfits: (Misfit | undefined)[];
}

export class WhereWork implements Work<Filtered> {
  private kept = 0;
  private readonly filter: RowFilter;

  constructor({ tests, columns, invert }: WhereSettings) {
    const conditions = tests.map((test, index) => toRowTest(test, columns[index] as number));
    this.filter = new RowFilter(conditions, { invert });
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

/** The test that compares a condition's column as text. Throws a `TableError` for a bad pattern. */
export function toTextTest({ operator, value }: Condition, ignoreCase: boolean): Test {
  if (operator === "~" || operator === "!~")
    return { pattern: toPattern(value as string | RegExp, ignoreCase), matches: operator === "~" };
  return { comparison: operator, value: textOf(value), ignoreCase };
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
  if ("reading" in test) return { column, ...test };
  const { comparison, value, ignoreCase } = test;
  if (!ignoreCase) return { column, comparison, value };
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
