import { LACKING } from "@procflow/csv-wasm/cells";
import { Differ } from "@procflow/csv-wasm/internal";
import { checkOptions } from "@procflow/csv-wasm/options";
import { showText } from "@procflow/csv-wasm/values";
import { createNotice } from "@procflow/transforms/internal";
import { someNames } from "../plan/arguments.js";
import { apartFrom, type ColumnChoice, checkNames, chooseColumns, newColumn } from "../plan/columns.js";
import { keyTypeOf, keyTypesOf } from "../plan/key-types.js";
import type { Plan, Settings, Step, StepContext } from "../plan/plan.js";
import { numbered, type Rows } from "../plan/rows.js";
import {
  type Column,
  type Home,
  indexesIn,
  type Layout,
  type OtherTable,
  type Shape,
  slotsOf,
} from "../plan/shape.js";
import type { Work } from "../plan/step.js";
import { homeIn, otherTable, sharedHome } from "../readings/other-tables.js";
import { holdRows } from "../run/hold-rows.js";
import { keysOf } from "./join.js";

/** How a row differs between two tables. */
export type Change = "added" | "removed" | "changed";

const ifFull =
  "The newer table is too large to hold in memory. Select fewer columns of both, or use filter to compare a part of the keys at a time.";
const NAMES_LISTED = 5;

/** The columns of the key. Throws a TypeError for bad options. */
export function checkDiff(options: { on?: unknown }): readonly string[] {
  checkOptions("diff", options ?? {}, { on: someNames });
  return checkNames("diff: on", options?.on);
}

/**
 * Gives the rows that differ from those of a newer table, which is held in memory: the removed and changed ones in the
 * old order, and then the added ones. Columns are matched by name. `newerOn` finds the same key in the newer table.
 */
export function diff(newerPlan: Plan, on: ColumnChoice, newerOn = on): Step {
  return {
    bindsEmpty: true,
    async bind(old, context) {
      const oldKeys = keysOf(old, on);
      const pass = await context.open(newerPlan);
      const newer = pass.shape;
      const newerKeys = keysOf(newer, newerOn);
      const pairs = pairColumns(old, newer);
      if (pairs.length === 0) return { shape: old, needs: () => undefined };
      if (oldKeys.length > 0 && newerKeys.length > 0) {
        // A key that is given by number must have the same name in both tables too.
        chooseColumns(
          oldKeys.map((column) => column.key),
          newer,
        );
        tellUnpaired(pairs, context.settings);
      }
      const isKey = new Set<Column | undefined>(oldKeys.length > 0 ? oldKeys : newerKeys);
      const key = pairs.flatMap((pair, index) => (isKey.has(pair.old ?? pair.newer) ? index : []));
      const change = newColumn("change", { type: "string", isText: true });
      const table = otherTable(pass);
      const compared = pairs.map((pair) => columnOf(pair, homeOf(pair, table, context)));
      const columns = [change, ...apartFrom([change], compared)];
      const placesIn = (layout: Layout, side: keyof Pair) =>
        indexesIn(
          layout,
          pairs.map((pair) => pair[side]?.slot ?? {}),
        ).map((index) => index ?? LACKING);
      return {
        shape: {
          columns,
          hasHeader: old.hasHeader || newer.hasHeader,
          hasTags: old.hasTags || newer.hasTags,
        },
        needs: () => undefined,
        async start(layout) {
          const places = { old: placesIn(layout, "old"), newer: placesIn(slotsOf(newer.columns), "newer") };
          const types = keyTypesOf(
            { slots: pairs.map((pair) => pair.old?.slot), notation: context.settings.notation },
            { slots: pairs.map((pair) => pair.newer?.slot), notation: table.notation },
          );
          const work = context.own(new DiffWork({ ...places, key }, types));
          await table.sample();
          await holdRows(pass, (rows) => work.addNewer(rows), ifFull);
          const finish = () => tellRepeated(work.repeated, context.settings);
          return { work, layout: slotsOf(columns), ifFull, finish };
        },
      };
    },
  };
}

class DiffWork extends Differ implements Work {
  private readonly position = { next: 2 };

  push(rows: Rows): Iterable<Rows> {
    return numbered(this.compare(rows), this.position);
  }

  end(): Iterable<Rows> {
    return numbered(this.added(), this.position);
  }
}

/** The columns of one name. */
type Pair = Record<"old" | "newer", Column | undefined>;

function pairColumns(old: Shape, newer: Shape): Pair[] {
  const unpaired = new Map(newer.columns.map((column) => [column.key.normalize(), column]));
  const pairs = old.columns.map((column) => {
    const partner = unpaired.get(column.key.normalize());
    unpaired.delete(column.key.normalize());
    return { old: column, newer: partner };
  });
  const paired = new Set(pairs.map((pair) => pair.newer));
  const added = newer.columns.filter((column) => !paired.has(column));
  return [...pairs, ...added.map((column) => ({ old: undefined, newer: column }))];
}

/** A column of the result has values of both tables, so it keeps only what is true of both. */
function columnOf({ old, newer }: Pair, home: Home | undefined): Column {
  const [one, other] = [(old ?? newer) as Column, (newer ?? old) as Column];
  const isAlike = one.slot.type === other.slot.type && one.slot.isText === other.slot.isText;
  const shared = { home, mayHold: keyTypeOf(one.slot, other.slot) };
  return { ...one, slot: isAlike ? { ...shared, type: one.slot.type, isText: one.slot.isText } : shared };
}

function homeOf({ old, newer }: Pair, table: OtherTable, context: StepContext): Home | undefined {
  if (!newer) return old?.slot.home;
  const home = homeIn(table, newer.slot);
  return old ? sharedHome(old.slot, home, context) : home;
}

function tellUnpaired(pairs: readonly Pair[], { tell }: Settings): void {
  const sentences = (["old", "newer"] as const).flatMap((side) => {
    const names = pairs.flatMap((pair) => (pair.old && pair.newer ? [] : (pair[side]?.label ?? [])));
    const listed = names
      .slice(0, NAMES_LISTED)
      .map((name) => showText(name))
      .join(", ");
    const more = names.length > NAMES_LISTED ? ` and ${names.length - NAMES_LISTED} more` : "";
    return names.length === 0
      ? []
      : `Only the ${side} table has the column${names.length > 1 ? "s" : ""} ${listed}${more}.`;
  });
  if (sentences.length === 0) return;
  const outcome = "A missing column counts as empty. To leave it out of the comparison, drop it first.";
  tell(createNotice("doubt", "other-columns", 1, `${sentences.join(" ")} ${outcome}`));
}

function tellRepeated(repeated: Differ["repeated"], { tell }: Settings): void {
  if (!repeated) return;
  const problem = `The key ${repeated.key.map((text) => showText(text)).join(", ")} is in more than one row of a table.`;
  const outcome =
    "So a row that has changed may show as removed and added. Add columns to the key until it is unique.";
  tell(createNotice("doubt", "repeated-key", 1, `${problem} ${outcome}`));
}
