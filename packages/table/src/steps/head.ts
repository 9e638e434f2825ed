import { GroupHead } from "@procflow/csv-wasm/internal";
import { checkOptions } from "@procflow/csv-wasm/options";
import type { Wording } from "@procflow/transforms/internal";
import { checkCount, optionalNames, someNames } from "../plan/arguments.js";
import { type ColumnChoice, chooseColumns } from "../plan/columns.js";
import { mixedTypesOf } from "../plan/key-types.js";
import type { Step } from "../plan/plan.js";
import { including, indexesIn, slotsOf } from "../plan/shape.js";

const TOO_MANY = "There are too many groups to hold in memory. Use filter to take a part of them at a time.";

/** The columns that make a group, if any. Throws a TypeError for bad arguments. */
export function checkHead(count: unknown, options: { by?: unknown }): readonly string[] | undefined {
  checkCount("head", count);
  checkOptions("head", options, { by: someNames });
  return optionalNames("head: by", options.by);
}

/** Leaves out `skip` rows of each group, and passes the next `count` as they come. It holds only the keys. */
export function headOfGroups(
  by: ColumnChoice,
  skip: number,
  count: number,
  ifFull: Wording = TOO_MANY,
): Step {
  return {
    bind(shape) {
      const keys = slotsOf(chooseColumns(by, shape));
      return {
        shape,
        needs: (wanted) => including(wanted, keys),
        start: (layout) => ({
          work: new GroupHead(indexesIn(layout, keys), skip, count, mixedTypesOf(keys)),
          ifFull,
        }),
      };
    },
  };
}
