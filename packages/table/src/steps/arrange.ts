import { WriteError } from "@procflow/csv-wasm";
import { LACKING, Reshaper } from "@procflow/csv-wasm/cells";
import { showText } from "@procflow/csv-wasm/values";
import { newColumn } from "../plan/columns.js";
import type { Step } from "../plan/plan.js";
import { indexesIn, slotsOf } from "../plan/shape.js";

/** Applies a writer's `columns` option. A name that the table lacks is an empty column, and no column may be left out. */
export function arrange(names: readonly string[]): Step {
  return {
    bindsEmpty: true,
    bind(input) {
      const byKey = new Map(input.columns.map((column) => [column.key, column]));
      const listed = new Set(names);
      const lost = input.columns.find(({ key }) => !listed.has(key));
      if (lost) {
        const advice = "List every key in the columns option, or leave the column out with without().";
        const problem = `The key ${showText(lost.key)} has no column`;
        throw new WriteError({ code: "unknown-key", problem, advice, row: 2, field: names.length + 1 });
      }
      const columns = names.map((name) => byKey.get(name) ?? newColumn(name));
      return {
        shape: { ...input, columns, hasHeader: true },
        needs: () => undefined,
        start: (layout) => ({
          work: new Reshaper(indexesIn(layout, slotsOf(columns)).map((index) => index ?? LACKING)),
          layout: slotsOf(columns),
        }),
      };
    },
  };
}
