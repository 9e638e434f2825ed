import { Sorter } from "@procflow/csv-wasm/cells";
import type { Step } from "../plan/plan.js";
import { numbered } from "../plan/rows.js";
import { type Column, including, indexesIn, type Shape } from "../plan/shape.js";
import { tellNotNumbers } from "./not-numbers.js";

/** A column to sort by, and how. */
export interface SortKey<Name extends string = string> {
  column: Name;
  /** `natural` puts chr2 before chr10. By default the column's type decides. */
  as?: "text" | "number" | "date" | "natural" | undefined;
  /** Puts the greatest first. Empty values come last either way. */
  descending?: boolean | undefined;
}

export type BoundSortKey = Omit<SortKey, "column"> & { column: Column };

export interface SortOptions {
  /** Only this many of the first rows are wanted. */
  limit?: number | undefined;
  /** The bytes to hold before rows go to a temporary file. */
  memory?: number | undefined;
}

export const DEFAULT_MEMORY = 256 * 2 ** 20;

/** Sorts the rows. Equal rows keep their order. */
export function sortBy(choose: (shape: Shape) => BoundSortKey[], options: SortOptions = {}): Step {
  return {
    bind(shape, { settings, createSpill }) {
      const { limit, memory = settings.memory ?? DEFAULT_MEMORY } = options;
      const keys = choose(shape);
      const slots = keys.map(({ column }) => column.slot);
      return {
        shape,
        needs: (wanted) => including(wanted, slots),
        start(layout) {
          const columns = indexesIn(layout, slots);
          const sorter = new Sorter(
            {
              columns,
              numeric: keys.some((key) => (key.as ?? key.column.slot.type) === "number"),
              reverse: keys.some(({ descending }) => descending),
              decimal: settings.notation.decimal,
              limit,
              memory,
            },
            createSpill(),
          );
          return {
            work: {
              push(rows) {
                sorter.push(rows);
                return [];
              },
              end: () => numbered(sorter.next()),
              close: () => sorter.close(),
            },
            absorbs: true,
            ifFull: ["There is not enough memory for the rows. Lower ", { memory: undefined }, "."],
            finish() {
              const { found } = sorter.misfits;
              const name = keys[columns.indexOf(found?.column ?? -1)]?.column.label ?? "";
              tellNotNumbers(settings, found, name, ["Such rows come after the numbers."]);
            },
          };
        },
      };
    },
  };
}
