import { Joiner } from "@procflow/csv-wasm/cells";
import { aBoolean, checkOptions, oneOf } from "@procflow/csv-wasm/options";
import { TableError } from "../errors.js";
import { someNames } from "../plan/arguments.js";
import { apartFrom, type ColumnChoice, checkNames, chooseColumns } from "../plan/columns.js";
import { keyTypesOf } from "../plan/key-types.js";
import type { OpenPass, Plan, Step, StepContext } from "../plan/plan.js";
import { numbered, type Rows } from "../plan/rows.js";
import {
  type Column,
  including,
  indexesIn,
  type Layout,
  type OtherTable,
  type Shape,
  type Slot,
  slotsOf,
} from "../plan/shape.js";
import type { BoundStep, Work } from "../plan/step.js";
import { homeIn, otherTable } from "../readings/other-tables.js";
import { holdRows } from "../run/hold-rows.js";
import { tellMatches } from "./join-notices.js";
import { loosen } from "./loose-keys.js";

/**
 * Which rows a join gives. `inner`: the pairs that match. `left`: also the left rows without a partner. `full`: also
 * the right rows without one. `semi` and `anti` add no column, and keep the left rows with a partner, or without one.
 */
export type JoinKind = "inner" | "left" | "full" | "semi" | "anti";

export interface JoinSettings {
  on: ColumnChoice;
  /** The key of the right table, if its names differ. */
  rightOn?: ColumnChoice | undefined;
  kind?: JoinKind | undefined;
  /** Keys match whatever their case, outer spaces and leading zeros. */
  loose?: boolean | undefined;
}

const ifFull =
  "The right file is too large to hold in memory. Put the smaller file on the right, or select fewer of its columns first.";

/** Throws a TypeError for bad options. */
export function checkJoin(
  options: Omit<JoinSettings, "on" | "rightOn"> & { on: unknown; rightOn?: unknown },
): JoinSettings {
  const kind = oneOf("inner", "left", "full", "semi", "anti");
  checkOptions("joinWith", options ?? {}, { on: someNames, rightOn: someNames, kind, loose: aBoolean });
  const on = checkNames("joinWith: on", options?.on);
  return { ...options, on, rightOn: checkNames("joinWith: rightOn", options.rightOn ?? on) };
}

/** Adds the columns of the matching rows of another table, which is held in memory. The rows keep their order. */
export function join(other: Plan, settings: JoinSettings): Step {
  const { on, rightOn = on } = settings;
  return {
    bindsEmpty: settings.kind === "full",
    async bind(input, context) {
      const leftKeys = keysOf(input, on);
      const pass = await context.open(other);
      const right = { pass, table: otherTable(pass), keys: keysOf(pass.shape, rightOn) };
      if (leftKeys.length > 0) return bindJoin(input, leftKeys, right, settings, context);
      if (right.keys.length === 0) return { shape: input, needs: () => undefined };
      // A full join of an empty input gives the right rows, whose keys then stand on the left.
      const columns = right.keys.map((column) => broughtFrom(right.table, column));
      const { shape, start } = bindJoin({ ...pass.shape, columns }, columns, right, settings, context);
      return { shape, needs: () => undefined, start: (_, wanted) => start?.(slotsOf(columns), wanted) };
    },
  };
}

/** The columns of a key. An empty input has none. */
export function keysOf(shape: Shape, choice: ColumnChoice): readonly Column[] {
  return shape.columns.length > 0 ? chooseColumns(choice, shape) : [];
}

function bindJoin(
  left: Shape,
  leftKeys: readonly Column[],
  { pass, table, keys: rightKeys }: { pass: OpenPass; table: OtherTable; keys: readonly Column[] },
  { kind = "inner", loose }: JoinSettings,
  context: StepContext,
): BoundStep {
  const hasRight = rightKeys.length > 0;
  if (hasRight && rightKeys.length !== leftKeys.length) throw unequalKeys(leftKeys.length, rightKeys.length);
  const only = kind === "semi" ? "matched" : kind === "anti" ? "unmatched" : undefined;
  const isKey = new Set(rightKeys);
  const values = only ? [] : pass.shape.columns.filter((column) => !isKey.has(column));
  const added = apartFrom(left.columns, values).map((column) => broughtFrom(table, column));
  /** For each added column, its slot in the right table. */
  const sources = new Map(added.map(({ slot }, at) => [slot, (values[at] as Column).slot]));
  const shape = only ? left : joinedShape(left, added, pass.shape.hasTags);
  const side = (layout: Layout, keys: number[]) => ({
    width: layout.length,
    keys,
    nullable: new Set(layout.flatMap(({ isText }, at) => (shape.hasTags && !isText ? at : []))),
  });
  return {
    shape,
    needs: (wanted) =>
      including(
        wanted?.filter((slot) => !sources.has(slot)),
        slotsOf(leftKeys),
      ),
    async start(layout, wanted = slotsOf(added)) {
      const held = [...new Set(wanted)].filter((slot) => sources.has(slot));
      const rightLayout = [...new Set(slotsOf(rightKeys)), ...held.map((slot) => sources.get(slot) as Slot)];
      const keys = indexesIn(layout, slotsOf(leftKeys));
      const types = keyTypesOf(
        { slots: slotsOf(leftKeys), notation: context.settings.notation },
        { slots: slotsOf(rightKeys), notation: table.notation },
      );
      const work = context.own(
        new JoinWork(
          side(layout, keys),
          side(rightLayout, hasRight ? indexesIn(rightLayout, slotsOf(rightKeys)) : keys),
          kind === "left" || kind === "full",
          { keepsRight: kind === "full", only, respell: loose ? loosen : undefined, types },
        ),
      );
      await table.sample();
      await holdRows(pass, (rows) => work.addRight(rows), ifFull, hasRight ? rightLayout : undefined);
      const canTrim = [...leftKeys, ...rightKeys].every(({ slot }) => slot.isText);
      const finish = () => tellMatches(work, context.settings, { canLoosen: !loose, canTrim });
      return { work, layout: [...layout, ...held], ifFull, finish };
    },
  };
}

class JoinWork extends Joiner implements Work {
  declare push: (rows: Rows) => Iterable<Rows>;

  end(): Iterable<Rows> {
    return numbered(this.unmatchedRight());
  }
}

function broughtFrom(table: OtherTable, column: Column): Column {
  return { ...column, slot: { ...column.slot, home: homeIn(table, column.slot) } };
}

function joinedShape(left: Shape, added: readonly Column[], addsTags: boolean): Shape {
  const named = [...left.columns, ...added];
  const number = ({ slot }: Column, at: number) => ({
    key: `column_${at + 1}`,
    label: `column_${at + 1}`,
    slot,
  });
  return { ...left, columns: left.hasHeader ? named : named.map(number), hasTags: left.hasTags || addsTags };
}

function unequalKeys(left: number, right: number): TableError {
  const problem = `The key is ${left} column${left === 1 ? "" : "s"} on the left and ${right} on the right.`;
  return new TableError("bad-step", `${problem} Make them as many.`);
}
