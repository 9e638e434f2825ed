import type { Cells } from "@procflow/csv-wasm/cells";
import { type KeyTypes, LastRows } from "@procflow/csv-wasm/internal";
import { checkOptions, oneOf } from "@procflow/csv-wasm/options";
import { someNames } from "../plan/arguments.js";
import { type ColumnChoice, checkNames, chooseColumns } from "../plan/columns.js";
import { mixedTypesOf } from "../plan/key-types.js";
import type { Step } from "../plan/plan.js";
import { numbered, type Rows } from "../plan/rows.js";
import { including, indexesIn, slotsOf } from "../plan/shape.js";
import type { Work } from "../plan/step.js";
import { headOfGroups } from "./head.js";

export interface DedupeSettings {
  /** By default the whole row is the key. */
  by?: ColumnChoice | undefined;
  keep?: "first" | "last" | undefined;
}

const ifFull = [
  "There are too many distinct rows to hold in memory. Name a short key with ",
  { by: undefined },
  " and keep the first row, which holds only the keys, or use filter to take a part of the keys at a time.",
];

/** Throws a TypeError for bad options. */
export function checkDedupe(options: { by?: unknown; keep?: DedupeSettings["keep"] }): DedupeSettings {
  checkOptions("dedupe", options, { by: someNames, keep: oneOf("first", "last") });
  return {
    by: options.by === undefined ? undefined : checkNames("dedupe: by", options.by),
    keep: options.keep,
  };
}

/** Keeps one row for each key, in the order of the input. */
export function dedupe({ by = ({ columns }) => columns, keep = "first" }: DedupeSettings): Step {
  if (keep === "first") return headOfGroups(by, 0, 1, ifFull);
  return {
    bind(shape) {
      const keys = slotsOf(chooseColumns(by, shape));
      return {
        shape,
        needs: (wanted) => including(wanted, keys),
        start(layout) {
          const settings = { by: indexesIn(layout, keys), types: mixedTypesOf(keys) };
          return {
            work: new LastRowsWork(settings),
            task: { name: "lastRows", settings },
            absorbs: true,
            ifFull,
          };
        },
      };
    },
  };
}

export class LastRowsWork extends LastRows implements Work<Cells[]> {
  constructor({ by, types }: { by: readonly number[]; types: KeyTypes }) {
    super(by, types);
  }

  end(): Iterable<Rows> {
    return numbered(this.rows());
  }
}
