import type { ParseError } from "@procflow/csv-wasm";
import { sliceCells } from "@procflow/csv-wasm/cells";
import { Caster } from "@procflow/csv-wasm/internal";
import { KindFinder } from "@procflow/csv-wasm/json";
import { AUTO_ROWS, type Notation, typeOfKinds } from "@procflow/csv-wasm/values";
import { missingColumn, namedTypes, type Types } from "@procflow/transforms/internal";
import type { Sample, Step } from "../plan/plan.js";
import type { Rows } from "../plan/rows.js";
import { type Column, including, indexesIn, type Shape, type Slot, slotsOf } from "../plan/shape.js";
import type { Work } from "../plan/step.js";

type CastColumn = ConstructorParameters<typeof Caster>[0][number];

/**
 * Applies a reader's `select` and `types` options, so that a typed column holds its values as tagged cells.
 * Every typed column is checked even if no later step reads it, since a bad value decides whether its row is kept.
 */
export function cast(types: Types, select?: readonly string[]): Step {
  return {
    async bind(input, { sample, settings: { notation, onError } }) {
      const shown = select ? select.map((name) => columnNamed(name, input)) : input.columns;
      const named = [...namedTypes(types)].map(
        ([name, type]) => [columnNamed(name, input).slot, type as string] as const,
      );
      const typeOf = new Map(types === "auto" ? guessTypes(await sample(), notation) : named);
      const typed = shown.filter(({ slot }) => typeOf.has(slot));
      const after = new Map(
        typed.map(({ slot }): [Slot, Slot] => [
          slot,
          { type: typeOf.get(slot), isText: typeOf.get(slot) === "string" },
        ]),
      );
      const before = new Map([...after].map(([old, slot]) => [slot, old]));
      const columns = shown.map((column) => ({ ...column, slot: after.get(column.slot) ?? column.slot }));
      const changed = typed.filter(({ slot }) => input.hasTags || typeOf.get(slot) !== "string");
      return {
        shape: { ...input, columns, hasTags: input.hasTags || changed.length > 0 },
        needs(wanted = select && slotsOf(columns)) {
          return including(
            wanted?.map((slot) => before.get(slot) ?? slot),
            slotsOf(changed),
          );
        },
        start(layout) {
          const indexes = indexesIn(layout, slotsOf(changed));
          const fields = indexesIn(slotsOf(input.columns), slotsOf(changed));
          const casts = changed.map(
            ({ key, slot }, at): CastColumn => ({
              index: indexes[at] as number,
              key,
              field: (fields[at] as number) + 1,
              type: typeOf.get(slot) as CastColumn["type"],
              guessed: types === "auto",
            }),
          );
          const settings = { casts, notation };
          const typedLayout = layout.map((slot) => after.get(slot) ?? slot);
          return {
            work: new CastWork(settings, onError),
            layout: typedLayout,
            task: { name: "cast", settings },
          };
        },
      };
    },
  };
}

export class CastWork implements Work {
  private readonly caster: Caster | undefined;

  /** On another thread there is no `onError`, so a bad value sends its range back to the main thread. */
  constructor(
    { casts, notation }: { casts: CastColumn[]; notation: Notation },
    private readonly onError?: (error: ParseError) => void,
  ) {
    this.caster = casts.length > 0 ? new Caster(casts, notation) : undefined;
  }

  push(rows: Rows): Iterable<Rows> {
    return this.caster?.push(rows, this.onError) ?? [rows];
  }

  close(): void {
    this.caster?.close();
  }
}

function columnNamed(name: string, { columns, headerLine }: Shape): Column {
  const column =
    columns.find(({ key }) => key === name) ??
    columns.find(({ key }) => key.normalize() === name.normalize());
  if (!column)
    throw missingColumn(
      name,
      columns.map(({ key }) => key),
      headerLine,
    );
  return column;
}

/** The columns of delimited text whose first values are all numbers, or all booleans. */
function guessTypes({ shape, rows }: Sample, notation: Notation): (readonly [Slot, string])[] {
  const finder = new KindFinder(shape.columns.length, notation);
  let left = AUTO_ROWS;
  for (const batch of rows) {
    finder.add(sliceCells(batch, 0, Math.min(left, batch.rowCount)).cells);
    left -= Math.min(left, batch.rowCount);
  }
  const types = Array.from(finder.kinds, typeOfKinds);
  finder.close();
  return shape.columns.flatMap(({ slot }, index) =>
    types[index] === "string" || slot.type !== undefined ? [] : [[slot, types[index] as string] as const],
  );
}
