import { EQUAL, GREATER, LESS, MAY_BE_DECOMPOSED, UNORDERED } from "../../assembly/cells/contract.js";
import { ROWS } from "../../assembly/contract.js";
import { Region } from "../machine.js";
import { encodeUtf8 } from "../utf8.js";
import type { Decimal } from "../values/notation.js";
import { type ColumnReading, putReadings } from "../values/reading.js";
import { Misfits } from "./misfits.js";
import type { Rows } from "./rows.js";
import { Workspace } from "./workspace.js";

const ACCEPTED = {
  "=": EQUAL,
  "!=": LESS | GREATER,
  "<": LESS,
  "<=": LESS | EQUAL,
  ">": GREATER,
  ">=": GREATER | EQUAL,
};

export type Comparison = keyof typeof ACCEPTED;

/**
 * A test of one column: against a text, by code point; against a number; or by a function, which alone costs a string.
 * With a `reading`, `value` is a plain number or an ISO date, and a date stands for `span` milliseconds from its start.
 */
export type Condition = { column: number } & (
  | { comparison: Comparison; value: string | number }
  | { comparison: Comparison; value: string; reading: ColumnReading; span?: number | undefined }
  | { test(text: string): boolean }
);

type Step = (marks: number, rows: Rows) => void;

/** Keeps the rows that meet every condition, or with `invert` all the others. */
export class RowFilter {
  /** For each condition, among the rows that met those before it. */
  readonly misfits: Misfits[];
  private readonly space = new Workspace();
  private readonly marks = new Region();
  private readonly list = new Region();
  private readonly output = new Region();
  private readonly scratch = new Region();
  private readonly steps: Step[];

  constructor(
    conditions: readonly Condition[],
    private readonly options: { invert?: boolean; decimal?: Decimal } = {},
  ) {
    this.misfits = conditions.map(() => new Misfits());
    this.steps = conditions.map((condition, index) => this.toStep(condition, this.misfits[index] as Misfits));
  }

  push(rows: Rows): Rows {
    const { space } = this;
    space.hold(rows);
    const marks = space.reserve(this.marks, rows.rowCount);
    const list = space.reserve(this.list, rows.rowCount * 4);
    const output = space.reserve(this.output, rows.cells.length);
    space.view(marks, rows.rowCount).fill(1);
    for (const step of this.steps) step(marks, rows);
    const length = space.kernels.pickRows(marks, this.options.invert ? 0 : 1, list, output);
    const placeOf = (index: number) => rows.placeOf(space.machine.words[(list >> 2) + index] as number);
    return { cells: space.view(output, length), rowCount: space.machine.report(ROWS), placeOf };
  }

  close(): void {
    this.space.close();
  }

  private toStep(condition: Condition, misfits: Misfits): Step {
    const { column } = condition;
    if ("test" in condition) return this.testing(column, (text) => condition.test(text));
    const { comparison, value } = condition;
    if ("reading" in condition) return this.comparingValues(condition, misfits);
    if (typeof value === "string") return this.comparingTexts(column, comparison, value);
    const reading = { type: "number", decimal: this.options.decimal } as const;
    return this.comparingValues({ column, comparison, value: digitsOf(value), reading }, misfits, 0);
  }

  private testing(column: number, test: (text: string) => boolean): Step {
    const { space } = this;
    return (marks, { rowCount }) => {
      const textOf = space.textsOf(column);
      const marked = space.view(marks, rowCount);
      for (let row = 0; row < rowCount; row++) if (marked[row] === 1 && !test(textOf(row))) marked[row] = 0;
    };
  }

  private comparingTexts(column: number, comparison: Comparison, value: string): Step {
    const { space } = this;
    const hasForms = (comparison === "=" || comparison === "!=") && /[^\0-\x7f]/.test(value);
    const wanted = hasForms ? value.normalize() : value;
    const { at, length } = space.put(encodeUtf8(wanted), new Region());
    const byBytes: Step = (marks) => space.kernels.matchText(marks, column, ACCEPTED[comparison], at, length);
    if (!hasForms) return byBytes;
    // Texts that differ only in their Unicode normal form are equal.
    const byText = this.testing(column, (text) => (text.normalize() === wanted) === (comparison === "="));
    const columns = space.putColumns([column]);
    return (marks, rows) => {
      const cells = space.select(columns);
      const traits = space.kernels.spellingTraits(cells.at, cells.at + cells.length);
      (traits & MAY_BE_DECOMPOSED ? byText : byBytes)(marks, rows);
    };
  }

  /** What is no value is unequal to every value. */
  private comparingValues(
    { column, comparison, value, reading, span = 0 }: Extract<Condition, { reading: unknown }>,
    misfits: Misfits,
    unordered = comparison === "!=" ? UNORDERED : 0,
  ): Step {
    const { space } = this;
    const accepted = ACCEPTED[comparison] | unordered;
    const how = putReadings(space.machine, [reading]);
    const { at, length } = space.put(encodeUtf8(value), new Region());
    return (marks, rows) => {
      if (reading.type === "date") space.kernels.matchDates(marks, column, accepted, how, at, length, span);
      else {
        const scratch = space.reserve(this.scratch, length + rows.cells.length + 32);
        space.kernels.matchNumbers(marks, column, accepted, how, at, length, scratch);
      }
      misfits.note(space, rows);
    };
  }
}

/** A number as the kernels read it. JavaScript would fill a long integer up with zeros. */
function digitsOf(value: number): string {
  if (Math.abs(value) === Infinity) return `${Math.sign(value)}e999999999`;
  return Number.isInteger(value) && Math.abs(value) < 1e21 ? String(BigInt(value)) : String(value);
}
