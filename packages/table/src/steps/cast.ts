import type { ParseError } from "@procflow/csv-wasm";
import {
  type CastColumn,
  Caster,
  type CastSettings,
  SAMPLE_BYTES,
  Survey,
} from "@procflow/csv-wasm/internal";
import { typeOfKinds } from "@procflow/csv-wasm/values";
import { MarkWatch, missingColumn, namedTypes, type Types } from "@procflow/transforms/internal";
import type { Step, StepContext } from "../plan/plan.js";
import type { Rows } from "../plan/rows.js";
import {
  type Column,
  including,
  indexesIn,
  isSameLayout,
  type Shape,
  type Slot,
  slotsOf,
} from "../plan/shape.js";
import type { Work } from "../plan/step.js";
import { guessKinds } from "./kinds.js";

/**
 * Applies a reader's `select` and `types` options, so that a typed column holds its values as tagged cells.
 * Every typed column is checked even if no later step reads it, since a bad value decides whether its row is kept.
 */
export function cast(
  types: Types,
  select?: readonly string[],
  { keepDigits }: Pick<CastSettings, "keepDigits"> = {},
): Step {
  return {
    async bind(input, context) {
      const { onError, tell } = context.settings;
      const notation = { ...context.settings.notation, keepDigits };
      const shown = select ? select.map((name) => columnNamed(name, input)) : input.columns;
      const named = [...namedTypes(types)].map(
        ([name, type]) => [columnNamed(name, input).slot, type as string] as const,
      );
      const typeOf = new Map(types === "auto" ? await guessTypes(context, shown) : named);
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
          // `onError` gets all fields of a rejected row, so that the caller can save it.
          if (onError && changed.length > 0) return undefined;
          return including(
            wanted?.map((slot) => before.get(slot) ?? slot),
            slotsOf(changed),
          );
        },
        async start(layout) {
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
          const settings = { casts: await withUnits(context, casts), notation };
          const typedLayout = layout.map((slot) => after.get(slot) ?? slot);
          const { headerLine: line = 1, separator } = input;
          const watch = new MarkWatch(types === "auto" ? [] : casts, layout.length, notation, {
            line,
            separator,
            tell,
          });
          const lacksFields = !isSameLayout(layout, slotsOf(input.columns));
          return {
            work: new CastWork({ casts, notation: { ...notation, lacksFields } }, onError, watch),
            finish: () => watch.end(),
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
    { casts, notation }: { casts: readonly CastColumn[]; notation: CastSettings },
    private readonly onError?: (error: ParseError) => void,
    private readonly watch?: MarkWatch,
  ) {
    this.caster = casts.length > 0 ? new Caster(casts, notation) : undefined;
  }

  push(rows: Rows): Iterable<Rows> {
    this.watch?.add(rows);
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

/** The columns whose first values are all numbers, or all booleans. */
async function guessTypes(
  context: StepContext,
  shown: readonly Column[],
): Promise<(readonly [Slot, string])[]> {
  const types = (await guessKinds(context, shown)).map(typeOfKinds);
  const { columns } = context.sampleSoFar().shape;
  return columns.flatMap(({ slot }, index) =>
    types[index] === "string" || slot.type !== undefined ? [] : [[slot, types[index] as string] as const],
  );
}

/**
 * The main thread takes a column's first unit as its own. Other threads get that of the first rows, and leave any
 * range with another unit to the main thread.
 */
async function withUnits(context: StepContext, casts: readonly CastColumn[]): Promise<readonly CastColumn[]> {
  if (!casts.some(({ type }) => type === "amount")) return casts;
  const isSlow = await context.watchSample();
  const { shape, rows } = isSlow ? context.sampleSoFar() : await context.sample(SAMPLE_BYTES);
  const survey = new Survey(shape.columns.length, context.settings.notation);
  try {
    for (const part of rows) survey.add(part);
    return casts.map((cast) => {
      if (cast.type !== "amount") return cast;
      const column = cast.field - 1;
      const first = survey.hasSeveralUnits(column)
        ? undefined
        : survey.kindsOf(column).find(({ unit }) => unit);
      return { ...cast, unit: first?.unit ?? "" };
    });
  } finally {
    survey.close();
  }
}
