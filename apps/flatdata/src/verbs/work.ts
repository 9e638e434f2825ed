// The work of select, filter, frequency and stats on rows. It needs no Job, so any thread can do a part of it.
import {
  type Cells,
  type Comparison,
  type Condition,
  KeyCounter,
  type KeyCounts,
  type Misfit,
  type Misfits,
  RowFilter,
  type Rows,
  type Shift,
  type Summaries,
  Summarizer,
  type SummarySettings,
} from "@procflow/csv-wasm/cells";
import { KindFinder } from "@procflow/csv-wasm/json";
import type { Decimal, Notation } from "@procflow/csv-wasm/values";

/** A condition of `filter`, as plain data. */
export type Test = { column: number } & (
  | { comparison: Comparison; value: string | number; ignoreCase: boolean }
  | { pattern: RegExp; matches: boolean }
);

export interface FilterSettings {
  tests: Test[];
  invert?: boolean;
  decimal?: Decimal;
}

/**
 * What a verb does with rows, as data that can be cloned. With `keep`, the rows given to its `Work` must hold
 * just those columns, in that order, and the indexes in the settings count among them.
 */
export type Plan = { keep?: number[] } & (
  | { verb: "select" | "frequency" }
  | ({ verb: "filter" } & FilterSettings)
  | ({ verb: "stats" } & SummarySettings)
  | ({ verb: "kinds"; known: number[] } & Notation)
);

export interface Work<Part = unknown> {
  /** Takes data rows, and gives any rows to write, each a view that is valid until the next. */
  push(rows: Rows): Iterable<Cells>;
  /** What has accumulated since the last call, as data that can be cloned. */
  take(): Part;
  /** Adds what was taken from the next part of the input. */
  merge(part: Part, before: Shift): void;
  close(): void;
}

export function startWork(plan: Plan): Work {
  if (plan.verb === "filter") return new FilterWork(plan);
  if (plan.verb === "stats") return new StatsWork(plan);
  if (plan.verb === "kinds") return new KindsWork(plan);
  return plan.verb === "frequency" ? new FrequencyWork() : PASS_ON;
}

export const PASS_ON: Work = { push: (rows) => [rows], take() {}, merge() {}, close() {} };

interface Filtered {
  kept: number;
  misfits: (Misfit | undefined)[];
}

export class FilterWork implements Work<Filtered> {
  kept = 0;
  private readonly filter: RowFilter;

  constructor({ tests, invert, decimal }: FilterSettings) {
    this.filter = new RowFilter(tests.map(toCondition), { invert, decimal });
  }

  /** For each test. */
  get misfits(): Misfits[] {
    return this.filter.misfits;
  }

  push(rows: Rows): Cells[] {
    const picked = this.filter.push(rows);
    this.kept += picked.rowCount;
    return picked.rowCount > 0 ? [picked] : [];
  }

  take(): Filtered {
    const { kept } = this;
    this.kept = 0;
    return { kept, misfits: this.misfits.map((misfits) => misfits.take()) };
  }

  merge(part: Filtered, before: Shift): void {
    this.kept += part.kept;
    for (const [index, misfits] of this.misfits.entries()) misfits.merge(part.misfits[index], before);
  }

  close(): void {
    this.filter.close();
  }
}

export class FrequencyWork extends KeyCounter implements Work<KeyCounts> {
  override push(rows: Cells): Cells[] {
    super.push(rows);
    return [];
  }
}

export class StatsWork extends Summarizer implements Work<Summaries> {
  override push(rows: Rows): Cells[] {
    super.push(rows);
    return [];
  }
}

/** The first pass of `--types auto`. */
export class KindsWork extends KindFinder implements Work<number[]> {
  constructor({ known, ...notation }: { known: number[] } & Notation) {
    super(known.length, notation);
    this.merge(known);
  }

  push(rows: Cells): Cells[] {
    this.add(rows.cells);
    return [];
  }

  take(): number[] {
    return Array.from(this.kinds);
  }

  merge(part: number[]): void {
    this.kinds.set(this.kinds.map((kinds, column) => kinds | (part[column] as number)));
  }
}

function toCondition(test: Test): Condition {
  const { column } = test;
  if ("pattern" in test) return { column, test: (text) => test.pattern.test(text) === test.matches };
  const { comparison, value, ignoreCase } = test;
  if (!ignoreCase || typeof value === "number") return { column, comparison, value };
  const wanted = foldCase(value);
  if (comparison === "=") return { column, test: (text) => foldCase(text) === wanted };
  if (comparison === "!=") return { column, test: (text) => foldCase(text) !== wanted };
  // The order of bytes is that of code points, which that of strings is not.
  const bytes = Buffer.from(wanted);
  const accepts = (order: number) => comparison.includes("<=>".charAt(order + 1));
  return { column, test: (text) => accepts(Buffer.from(foldCase(text)).compare(bytes)) };
}

/** By way of upper case, so that ß is ss, and the two small sigmas are one. */
export function foldCase(text: string): string {
  const lower = text.toLowerCase();
  return /[^\0-\x7f]/.test(lower) ? lower.toUpperCase().toLowerCase() : lower;
}
