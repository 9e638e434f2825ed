import { sliceCells } from "@procflow/csv-wasm/cells";
import type { Step } from "../plan/plan.js";
import type { Rows } from "../plan/rows.js";
import type { Work } from "../plan/step.js";

/** Leaves out `skip` rows, and keeps the next `count`. The pass reads no further than that. */
export function slice(skip: number, count: number): Step {
  return {
    bind: (shape) => ({
      shape,
      needs: (wanted) => wanted,
      start: () => ({ work: new SliceWork(skip, count) }),
    }),
  };
}

class SliceWork implements Work {
  constructor(
    private skip: number,
    private left: number,
  ) {}

  get isDone(): boolean {
    return this.left === 0;
  }

  push(rows: Rows): Rows[] {
    const first = Math.min(this.skip, rows.rowCount);
    const count = Math.min(this.left, rows.rowCount - first);
    this.skip -= first;
    this.left -= count;
    if (count === 0) return [];
    if (count === rows.rowCount) return [rows];
    return [{ ...sliceCells(rows, first, count), placeOf: (index) => rows.placeOf(first + index) }];
  }

  close(): void {}
}
