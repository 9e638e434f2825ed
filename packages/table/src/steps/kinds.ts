import { KindFinder } from "@procflow/csv-wasm/json";
import { type Notation, typeOfKinds } from "@procflow/csv-wasm/values";
import type { Step } from "../plan/plan.js";
import type { Rows } from "../plan/rows.js";
import { slotsOf } from "../plan/shape.js";
import type { Work } from "../plan/step.js";

/**
 * Finds the kinds of values in each column of a whole input, and passes no row on. It keeps `kinds` up to date, so
 * that they hold for the rows before a fault. A column that holds text in its first rows is not read to the end.
 */
export function findKinds(kinds: number[]): Step {
  return {
    async bind(input, { sample, settings: { notation } }) {
      const finder = new KindFinder(input.columns.length, notation);
      for (const { cells } of (await sample()).rows) finder.add(cells);
      for (const kind of finder.kinds) kinds.push(kind);
      finder.close();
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
