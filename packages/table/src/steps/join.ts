import { Joiner } from "@procflow/csv-wasm/cells";
import { createNotice } from "@procflow/transforms/internal";
import { TableError } from "../errors.js";
import { apartFrom, type ColumnChoice, chooseColumns } from "../plan/columns.js";
import type { Plan, Step } from "../plan/plan.js";
import { type Column, including, indexesIn, type Shape, slotsOf } from "../plan/shape.js";
import { explained } from "../run/chain.js";

/** Which rows a join gives: only those with a partner, or also the left rows without one. */
export type JoinKind = "inner" | "left";

export interface JoinSettings {
  on: ColumnChoice;
  /** The key of the right table, if its names differ. */
  rightOn?: ColumnChoice | undefined;
  kind?: JoinKind | undefined;
}

const ifFull =
  "The right file is too large to hold in memory. Put the smaller file on the right, or select fewer of its columns first.";

/** Adds the columns of the matching rows of another table, which is held in memory. The rows keep their order. */
export function join(other: Plan, { on, rightOn = on, kind = "inner" }: JoinSettings): Step {
  return {
    async bind(left, { open, settings }) {
      const leftKeys = chooseColumns(on, left);
      const right = await open(other);
      const rightKeys = right.shape.columns.length === 0 ? undefined : chooseColumns(rightOn, right.shape);
      if (rightKeys && rightKeys.length !== leftKeys.length)
        throw unequalKeys(leftKeys.length, rightKeys.length);
      const values = right.shape.columns.filter((column) => !rightKeys?.includes(column));
      const added = apartFrom(left.columns, values).map((column) => ({
        ...column,
        slot: { ...column.slot },
      }));
      const addedSlots = new Set(slotsOf(added));
      return {
        shape: joinedShape(left, added, right.shape.hasTags),
        needs: (wanted) =>
          including(
            wanted?.filter((slot) => !addedSlots.has(slot)),
            slotsOf(leftKeys),
          ),
        async start(layout) {
          const keys = indexesIn(layout, slotsOf(leftKeys));
          const joiner = new Joiner(
            { width: layout.length, keys },
            {
              width: right.shape.columns.length,
              keys: rightKeys?.map((key) => right.shape.columns.indexOf(key)) ?? keys,
            },
            kind === "left",
          );
          try {
            for await (const part of right.parts()) for (const rows of part) joiner.addRight(rows);
          } catch (error) {
            joiner.close();
            throw explained(error, { ifFull });
          }
          const finish = () => {
            const count = joiner.matchedByEmpty;
            const problem = `${count} row${count === 1 ? "" : "s"} matched by an empty key.`;
            const advice = "To keep those apart, filter them out of the right file.";
            if (count > 0) settings.tell(createNotice("doubt", "empty-key", 1, `${problem} ${advice}`));
          };
          return { work: joiner, layout: [...layout, ...addedSlots], ifFull, finish };
        },
      };
    },
  };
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
