import { TableError } from "../errors.js";
import { type ColumnChoice, chooseColumns, withDistinctKeys } from "../plan/columns.js";
import type { Step } from "../plan/plan.js";
import { type Column, type Shape, slotsOf } from "../plan/shape.js";
import type { BoundStep } from "../plan/step.js";

/** Keeps these columns, in this order. It moves no byte itself: the reader or the last step leaves the others out. */
export function select(choice: ColumnChoice): Step {
  return { bind: (input) => showing(input, withDistinctKeys(chooseColumns(choice, input))) };
}

/** Keeps all columns but these. */
export function without(choice: ColumnChoice): Step {
  return {
    bind(input) {
      const dropped = new Set(chooseColumns(choice, input));
      const columns = input.columns.filter((column) => !dropped.has(column));
      if (columns.length === 0)
        throw new TableError("bad-step", "That drops every column. Leave one at least.");
      return showing(input, columns);
    },
  };
}

/** A step that only changes which columns show, and by which names. */
export function showing(input: Shape, columns: readonly Column[]): BoundStep {
  return { shape: { ...input, columns }, needs: (wanted) => wanted ?? slotsOf(columns) };
}
