import { EQUAL, GREATER, LESS } from "../../assembly/cells/contract.js";
import { ROWS } from "../../assembly/contract.js";
import { Region } from "../machine.js";
import { encodeUtf8 } from "../utf8.js";
import type { Decimal } from "../values/notation.js";
import { putReadings } from "../values/reading.js";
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

/** A test of one column: against a text, by code point; against a number; or by a function, which alone costs a string. */
export type Condition = { column: number } & (
  | { comparison: Comparison; value: string | number }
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
    const { space } = this;
    const { column } = condition;
    if ("test" in condition) {
      return (marks, { rowCount }) => {
        const textOf = space.textsOf(column);
        const marked = space.view(marks, rowCount);
        for (let row = 0; row < rowCount; row++)
          if (marked[row] === 1 && !condition.test(textOf(row))) marked[row] = 0;
      };
    }
    const { value } = condition;
    const accepted = ACCEPTED[condition.comparison];
    if (typeof value === "string") {
      const { at, length } = space.put(encodeUtf8(value), new Region());
      return (marks) => space.kernels.matchText(marks, column, accepted, at, length);
    }
    const reading = putReadings(space.machine, [{ type: "number", decimal: this.options.decimal }]);
    return (marks, rows) => {
      space.kernels.matchNumbers(marks, column, accepted, value, reading);
      misfits.note(space, rows);
    };
  }
}
