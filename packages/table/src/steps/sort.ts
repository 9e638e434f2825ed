import { Sorter } from "@procflow/csv-wasm/cells";
import type { Notation } from "@procflow/csv-wasm/values";
import type { Step } from "../plan/plan.js";
import { numbered } from "../plan/rows.js";
import { type Column, including, indexesIn, type Shape } from "../plan/shape.js";
import { type ReadColumn, tellMisfits, tellReadings } from "../readings/notices.js";
import { notationOf } from "../readings/other-tables.js";
import { type Decide, isGivenAsText, isTyped, startWithReadings } from "../readings/start.js";

/** A column to sort by, and how. */
export interface SortKey<Name extends string = string> {
  column: Name;
  /** `natural` puts chr2 before chr10. By default the column's type decides, or else its first values. */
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
    bind(shape, context) {
      const { settings } = context;
      const { limit, memory = settings.memory ?? DEFAULT_MEMORY } = options;
      const keys = choose(shape);
      const slots = keys.map(({ column }) => column.slot);
      return {
        shape,
        needs: (wanted) => including(wanted, slots),
        async start(layout) {
          const indexes = indexesIn(layout, slots);
          const lookedAt = keys.filter((key) => !isText(key)).map(({ column }) => column);
          const started = await startWithReadings(context, layout, lookedAt, (decide) => {
            const read = keys.map((key) => ({
              column: key.column,
              decision: decideKey(key, decide, notationOf(key.column, settings.notation)),
            }));
            tellReadings(context, read);
            const orders = keys.map(({ as, descending }, at) => ({
              reading: read[at]?.decision.reading,
              natural: as === "natural",
              descending,
            }));
            const sorter = new Sorter({ columns: indexes, orders, limit, memory }, context.createSpill());
            return {
              work: {
                push(rows) {
                  sorter.push(rows);
                  return [];
                },
                end: () => numbered(sorter.next()),
                close: () => sorter.close(),
              },
              finish() {
                const { found } = sorter.misfits;
                const key = read.find(
                  ({ decision }, at) => indexes[at] === found?.column && decision.reading.type !== "string",
                );
                const values = key?.decision.reading.type === "date" ? "dates" : "numbers";
                if (key) tellMisfits(settings, found, key, [`Such rows come after the ${values}.`]);
              },
            };
          });
          const ifFull = ["There is not enough memory for the rows. Lower ", { memory: undefined }, "."];
          return { ...started, absorbs: true, ifFull };
        },
      };
    },
  };
}

function isText({ column, as }: BoundSortKey): boolean {
  return as === "text" || as === "natural" || (as === undefined && isGivenAsText(column));
}

function decideKey(key: BoundSortKey, decide: Decide, { nulls }: Notation): ReadColumn["decision"] {
  const { column, as } = key;
  const hasNulls = !isGivenAsText(column) && !isTyped(column);
  const asText = { reading: { type: "string", nulls: hasNulls ? nulls : undefined }, findings: [] } as const;
  if (isText(key)) return asText;
  const decision = decide(column, { wanted: as as "number" | "date" | undefined });
  // Plain numbers may be codes, so they are sorted as numbers only on request. ISO days have the order of their text.
  if (as !== undefined || !decision.isPlain || decision.hasTimes) return decision;
  return { ...asText, findings: decision.findings.filter(({ code }) => code === "two-units") };
}
