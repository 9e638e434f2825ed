import { sliceCells } from "@procflow/csv-wasm/cells";
import { reviewAuto, Survey } from "@procflow/csv-wasm/internal";
import { KindFinder } from "@procflow/csv-wasm/json";
import { AUTO_ROWS, KIND_TEXT, type Notation, typeOfKinds } from "@procflow/csv-wasm/values";
import type { Step, StepContext } from "../plan/plan.js";
import type { Rows } from "../plan/rows.js";
import { type Column, slotsOf } from "../plan/shape.js";
import type { Work } from "../plan/step.js";
import { tellRemarks } from "../readings/notices.js";

/**
 * Finds the kinds of values in each column of a whole input, and passes no row on. It keeps `kinds` up to date, so
 * that they hold for the rows before a fault. A column that holds text in its first rows is not read to the end.
 */
export function findKinds(kinds: number[]): Step {
  return {
    async bind(input, context) {
      const { notation } = context.settings;
      for (const kind of await guessKinds(context, input.columns)) kinds.push(kind);
      const open = kinds.flatMap((kind, column) =>
        kind !== 0 && typeOfKinds(kind) === "string" ? [] : column,
      );
      const slots = slotsOf(input.columns);
      const settings = { ...notation, known: open.map((column) => kinds[column] as number) };
      const onKinds = (found: Uint8Array) => {
        for (const [index, column] of open.entries()) kinds[column] = found[index] as number;
      };
      return {
        shape: { ...input, columns: [] },
        needs: () => open.map((column) => slots[column] as (typeof slots)[number]),
        isExact: true,
        start: () => ({
          work: new KindsWork(settings, onKinds),
          task: { name: "kinds", settings },
          absorbs: true,
        }),
      };
    },
  };
}

/**
 * The kinds of values that "auto" finds in the first rows of each column of the source. Numbers that have a second
 * reading count as text. It says which options read those of the `shown` columns that stay strings.
 */
export async function guessKinds(
  context: StepContext,
  shown: readonly Column[],
  bytes?: number,
): Promise<number[]> {
  const { shape, rows } = await context.sample(bytes);
  const { notation } = context.settings;
  const finder = new KindFinder(shape.columns.length, notation);
  const survey = new Survey(shape.columns.length, notation);
  try {
    let left = AUTO_ROWS;
    for (const part of rows) {
      const count = Math.min(left, part.rowCount);
      finder.add(sliceCells(part, 0, count).cells);
      survey.add(part);
      left -= count;
    }
    const kinds = Array.from(finder.kinds);
    const slots = new Set(slotsOf(shown));
    const columns = shape.columns.flatMap(({ key, slot }, index) =>
      slots.has(slot) ? { index, name: key, type: typeOfKinds(kinds[index] as number) } : [],
    );
    const { doubted, remarks } = reviewAuto(survey, columns, shape.separator);
    tellRemarks(context, remarks);
    return kinds.map((kind, index) => (doubted.has(index) ? KIND_TEXT : kind));
  } finally {
    finder.close();
    survey.close();
  }
}

export class KindsWork implements Work<number[]> {
  readonly isDone: boolean;
  private readonly finder: KindFinder;
  private readonly known: number[];

  constructor(
    { known, ...notation }: Notation & { known: number[] },
    private readonly onClose?: (kinds: Uint8Array) => void,
  ) {
    this.isDone = known.length === 0;
    this.known = known;
    this.finder = new KindFinder(known.length, notation);
    this.finder.kinds.set(known);
  }

  push({ cells }: Rows): [] {
    this.finder.add(cells);
    return [];
  }

  take(): number[] {
    const part = Array.from(this.finder.kinds);
    // The range may be thrown away, so what it held must not count for the next one.
    this.finder.kinds.set(this.known);
    return part;
  }

  merge(part: number[]): void {
    const { kinds } = this.finder;
    kinds.set(kinds.map((kind, column) => kind | (part[column] as number)));
  }

  close(): void {
    this.onClose?.(this.finder.kinds);
    this.finder.close();
  }
}
