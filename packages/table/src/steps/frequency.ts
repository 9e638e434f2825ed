import { KeyCounter, type KeyCounts } from "@procflow/csv-wasm/cells";
import { apartFrom, type ColumnChoice, chooseColumns, newColumn, withDistinctKeys } from "../plan/columns.js";
import type { Step } from "../plan/plan.js";
import { numbered, type Rows } from "../plan/rows.js";
import { slotsOf } from "../plan/shape.js";
import type { Work } from "../plan/step.js";

const TOO_MANY =
  "There are too many distinct values to count in memory. Use filter to count a part of them at a time.";

/** Counts each combination of values in these columns. The commonest come first, and ties in order of first sight. */
export function frequency(choice: ColumnChoice, limit?: number): Step {
  return {
    bind(input) {
      const keys = withDistinctKeys(chooseColumns(choice, input));
      const columns = [...keys, ...apartFrom(keys, [newColumn("count", { type: "number" })])];
      return {
        shape: { columns, hasHeader: true, hasTags: true },
        needs: () => slotsOf(keys),
        isExact: true,
        start: () => ({
          work: new FrequencyWork(limit),
          layout: slotsOf(columns),
          task: { name: "frequency", settings: undefined },
          absorbs: true,
          ifFull: TOO_MANY,
        }),
      };
    },
  };
}

export class FrequencyWork extends KeyCounter implements Work<KeyCounts> {
  constructor(private readonly limit?: number) {
    super();
  }

  override push(rows: Rows): [] {
    super.push(rows);
    return [];
  }

  end(): Iterable<Rows> {
    return numbered(this.commonest(this.limit, { tags: true }));
  }
}
