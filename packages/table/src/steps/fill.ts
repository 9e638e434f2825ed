import { Reshaper } from "@procflow/csv-wasm/cells";
import type { Step } from "../plan/plan.js";
import type { Rows } from "../plan/rows.js";
import type { Work } from "../plan/step.js";

/** Fills short rows up with empty cells, as their objects would be. It comes first in a plan. */
export const fill: Step = {
  bind: (shape) => ({
    shape,
    needs: (wanted) => wanted,
    start({ length }, wanted) {
      // Only text has short rows, and a reader that keeps some columns fills them up by itself.
      if (wanted || !shape.columns.some(({ slot }) => slot.isText)) return undefined;
      return { work: new FillWork(length), task: { name: "fill", settings: length } };
    },
  }),
};

export class FillWork implements Work {
  private reshaper: Reshaper | undefined = undefined;

  constructor(private readonly width: number) {}

  push(rows: Rows): Iterable<Rows> {
    const { width } = this;
    if (rows.batch?.cellCount === rows.rowCount * width) return [rows];
    this.reshaper ??= new Reshaper(Array.from({ length: width }, (_, column) => column));
    return this.reshaper.push(rows);
  }

  close(): void {
    this.reshaper?.close();
  }
}
