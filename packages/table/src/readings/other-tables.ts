// A join or a diff brings in columns of another table. They are still read as that table would read them.
import { type Remark, SAMPLE_BYTES } from "@procflow/csv-wasm/internal";
import { type Notation, showText } from "@procflow/csv-wasm/values";
import type { OpenPass, StepContext } from "../plan/plan.js";
import type { Column, Home, OtherTable, Sample, Slot, Spelling } from "../plan/shape.js";

/** How a column's values are written, where `own` is the notation of the table that the plan starts with. */
export function notationOf({ slot }: Column, own: Notation): Notation {
  return slot.home?.table.notation ?? own;
}

/** The table of a pass. Call `sample` before the pass gives its rows, if a later step may need it. */
export function otherTable(pass: OpenPass): OtherTable {
  let sample: Promise<Sample> | undefined;
  return {
    notation: pass.settings.notation,
    separator: pass.sourceShape.separator,
    sample() {
      sample ??= pass.sample(SAMPLE_BYTES).then(({ shape, rows }) => ({ shape, rows: [...rows] }));
      return sample;
    },
  };
}

/** The home of a column of that table, which an earlier join may have given it already. */
export function homeIn(table: OtherTable, slot: Slot): Home {
  return slot.home ?? { table, slot };
}

/** The home of a column with values of both tables of a diff. Most of them are the newer table's. */
export function sharedHome(old: Slot, newer: Home, context: StepContext): Home | undefined {
  const { separator } = context.sampleSoFar().shape;
  const rival = old.home?.table ?? { notation: context.settings.notation, separator };
  const isAlike = (["number", "date"] as const).every((type) => readsAlike(rival, newer.table, type));
  return isAlike ? old.home && { ...old.home, slot: undefined } : { ...newer, rival };
}

/** The doubt about a column that is read as `type`, if it has values of two tables that write those differently. */
export function doubtMixed({ key, slot: { home } }: Column, type: string): Remark[] {
  if (!home?.rival || type === "string" || readsAlike(home.rival, home.table, type)) return [];
  const problem = `The column ${showText(key)} has values of two tables that may write them differently, and all are read as in the newer one.`;
  const wording = [`${problem} Read both tables with `, { types: { [key]: type } }, "."];
  return [{ kind: "doubt", code: "two-notations", wording }];
}

function readsAlike(one: Spelling, other: Spelling, type: string): boolean {
  const describe = ({ notation: { decimal, dates, nulls = [""] }, separator }: Spelling) =>
    JSON.stringify([(type === "date" ? dates : decimal) ?? separator === ";", nulls.toSorted()]);
  return describe(one) === describe(other);
}
