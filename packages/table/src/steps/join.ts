import { Joiner } from "@procflow/csv-wasm/cells";
import { aBoolean, checkOptions, oneOf } from "@procflow/csv-wasm/options";
import { createNotice, type Wording } from "@procflow/transforms/internal";
import { TableError } from "../errors.js";
import { someNames } from "../plan/arguments.js";
import { apartFrom, type ColumnChoice, checkNames, chooseColumns } from "../plan/columns.js";
import type { Plan, Settings, Step } from "../plan/plan.js";
import { numbered, type Rows } from "../plan/rows.js";
import { type Column, including, indexesIn, type Layout, type Shape, slotsOf } from "../plan/shape.js";
import type { Work } from "../plan/step.js";
import { explained } from "../run/chain.js";
import { loosen, trimStarts } from "./loose-keys.js";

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
export function join(other: Plan, { on, rightOn = on, kind = "inner", loose }: JoinSettings): Step {
  const only = kind === "semi" ? "matched" : kind === "anti" ? "unmatched" : undefined;
  return {
    bindsEmpty: kind === "full",
    async bind(input, { open, settings }) {
      const givenKeys = input.columns.length > 0 ? chooseColumns(on, input) : undefined;
      const right = await open(other);
      const rightKeys = right.shape.columns.length === 0 ? [] : chooseColumns(rightOn, right.shape);
      // A full join of an empty input gives the right rows, whose keys then stand on the left.
      const leftKeys = givenKeys ?? rightKeys.map(withNewSlot);
      const left = givenKeys ? input : { ...right.shape, columns: leftKeys };
      if (leftKeys.length === 0) return { shape: input, needs: () => undefined };
      if (rightKeys.length > 0 && rightKeys.length !== leftKeys.length)
        throw unequalKeys(leftKeys.length, rightKeys.length);
      const isKey = new Set(rightKeys);
      const values = only ? [] : right.shape.columns.filter((column) => !isKey.has(column));
      const added = apartFrom(left.columns, values).map(withNewSlot);
      const addedSlots = new Set(slotsOf(added));
      const shape = only ? left : joinedShape(left, added, right.shape.hasTags);
      return {
        shape,
        needs: (wanted) =>
          givenKeys &&
          including(
            wanted?.filter((slot) => !addedSlots.has(slot)),
            slotsOf(leftKeys),
          ),
        async start(given, wanted) {
          const layout = givenKeys ? given : slotsOf(leftKeys);
          const isWanted = wanted && new Set(wanted);
          const held = added.flatMap(({ slot }, at) =>
            isWanted?.has(slot) === false ? [] : { slot, from: (values[at] as Column).slot },
          );
          const rightLayout = [...new Set(slotsOf(rightKeys)), ...held.map(({ from }) => from)];
          const keys = indexesIn(layout, slotsOf(leftKeys));
          const side = (slots: Layout, own: number[]) => ({
            width: slots.length,
            keys: own,
            nullable: new Set(slots.flatMap(({ isText }, at) => (shape.hasTags && !isText ? at : []))),
          });
          const work = new JoinWork(
            side(layout, keys),
            side(rightLayout, rightKeys.length > 0 ? indexesIn(rightLayout, slotsOf(rightKeys)) : keys),
            kind === "left" || kind === "full",
            { keepsRight: kind === "full", only, respell: loose ? loosen : undefined },
          );
          try {
            for await (const part of right.parts(rightKeys.length > 0 ? rightLayout : undefined))
              for (const rows of part) work.addRight(rows);
          } catch (error) {
            work.close();
            throw explained(error, { ifFull });
          }
          const canTrim = [...leftKeys, ...rightKeys].every(({ slot }) => slot.isText);
          const finish = () => tellMatches(work, settings, { loose, canTrim });
          return { work, layout: [...layout, ...held.map(({ slot }) => slot)], ifFull, finish };
        },
      };
    },
  };
}

class JoinWork extends Joiner implements Work {
  declare push: (rows: Rows) => Iterable<Rows>;

  end(): Iterable<Rows> {
    return numbered(this.unmatchedRight());
  }
}

function tellMatches(
  { keys }: Joiner,
  { tell }: Settings,
  { loose, canTrim }: { loose?: boolean | undefined; canTrim: boolean },
): void {
  const { rows, matched, matchedByEmpty: count } = keys.counts;
  if (count > 0) {
    const problem = `${count} row${count === 1 ? "" : "s"} matched by an empty key.`;
    tell(
      createNotice(
        "doubt",
        "empty-key",
        1,
        `${problem} To keep those apart, filter them out of the right file.`,
      ),
    );
  }
  if (rows === 0 || matched > 0) return;
  let advice: Exclude<Wording, string> = ["Check that both keys are the right columns."];
  if (keys.size === 0) advice = ["The right file has no rows."];
  else if (!loose && canTrim && keys.wouldMatch(trimStarts))
    advice = [
      "Some keys differ only in leading spaces, which ",
      { trimLeadingSpace: true },
      " removes and ",
      { loose: true },
      " ignores.",
    ];
  else if (!loose && keys.wouldMatch(loosen))
    advice = [
      "Some keys differ only in case, outer spaces or leading zeros, which ",
      { loose: true },
      " ignores.",
    ];
  tell(createNotice("doubt", "no-partner", 1, ["No row has a match in the right file. ", ...advice]));
}

function withNewSlot(column: Column): Column {
  return { ...column, slot: { ...column.slot } };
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
