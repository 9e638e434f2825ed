import type { ParseError } from "@procflow/csv-wasm";
import { CellBuilder } from "@procflow/csv-wasm/internal";
import { isThenable } from "@procflow/iter/engine";
import type { Callable, Callback, Expression, Fields } from "../callbacks/callback.js";
import { snapshotOf } from "../callbacks/changes.js";
import { compile } from "../callbacks/compile.js";
import { slotsRead, type View, Viewer, viewOf } from "../callbacks/view.js";
import type { Step } from "../plan/plan.js";
import type { Rows } from "../plan/rows.js";
import { including } from "../plan/shape.js";
import type { Work } from "../plan/step.js";

/**
 * Keeps the rows for which a callback gives something truthy, or a promise of it. The callback must not set or delete
 * a key of its row. If a function changes a date or a nested value from within, the changed value is passed on.
 */
export function filter(callback: Callback, { invert = false }: { invert?: boolean | undefined } = {}): Step {
  return {
    async bind(shape, context) {
      const bound = await callback(shape, context);
      return {
        shape,
        needs: (wanted) => including(wanted, slotsRead(bound.reads)),
        start(layout) {
          const { expression } = bound;
          const settings = {
            view: viewOf(bound.reads, shape, layout, context.settings.notation),
            expression,
            invert,
          };
          const work = new FilterWork(settings, bound, context.settings.onError);
          return { work, ...(expression && { task: { name: "filter", settings }, isCostly: true }) };
        },
      };
    },
  };
}

interface FilterSettings {
  view: View;
  expression: Expression | undefined;
  /** Keeps the other rows. */
  invert: boolean;
}

/** A value that can be changed from within, its column, and what it was. */
interface Watched {
  value: unknown;
  index: number;
  before: unknown;
}

export class FilterWork implements Work {
  private readonly viewer: Viewer;
  /** The properties that may hold objects. */
  private readonly watched: View["properties"];
  private builder: CellBuilder | undefined = undefined;
  private kept: number[] = [];
  private count = 0;
  private readonly invert: boolean;

  constructor(
    { view, expression, invert }: FilterSettings,
    private readonly callback: Callable = compile(expression as Expression),
    onError?: (error: ParseError) => void,
  ) {
    this.invert = invert;
    this.viewer = new Viewer(view, onError);
    // An expression only chooses rows.
    this.watched = callback.blame ? [] : view.properties.filter(({ type }) => type === "tagged");
  }

  *push(rows: Rows): Generator<Rows | Promise<void>> {
    const { call, blame } = this.callback;
    for (const { objects, first } of this.viewer.runs(rows)) {
      for (let at = 0; at < objects.length; at++) {
        const object = objects[at] as Fields;
        const watched = this.watch(object);
        let verdict: unknown;
        try {
          verdict = call(object, this.count++);
        } catch (error) {
          yield this.takeKept();
          throw blame ? blame(error, rows.placeOf(first + at)) : error;
        }
        const waits = typeof verdict === "object" && isThenable(verdict);
        if (waits) verdict = yield* this.settled(verdict as PromiseLike<unknown>);
        if (Boolean(verdict) === this.invert) continue;
        if (watched?.some(isChanged)) yield* this.changed(rows, first + at, watched);
        else this.kept.push(first + at);
        // The next call may take long, and a later step may want no further row.
        if (waits) yield this.takeKept();
      }
      yield this.takeKept();
    }
  }

  close(): void {
    this.viewer.editor.close();
    this.builder?.close();
  }

  private watch(object: Fields): Watched[] | undefined {
    let found: Watched[] | undefined;
    for (const { key, index } of this.watched) {
      const value = object[key];
      if (typeof value !== "object" || value === null) continue;
      found ??= [];
      found.push({ value, index, before: snapshotOf(value) });
    }
    return found;
  }

  private *settled(promise: PromiseLike<unknown>): Generator<Rows | Promise<void>, unknown> {
    let outcome = (): unknown => undefined;
    const wait = Promise.resolve(promise).then(
      (verdict) => {
        outcome = () => verdict;
      },
      (error) => {
        outcome = () => {
          throw error;
        };
      },
    );
    yield this.takeKept();
    yield wait;
    return outcome();
  }

  private *changed(rows: Rows, row: number, watched: readonly Watched[]): Generator<Rows> {
    yield this.takeKept();
    const cells: unknown[] = this.viewer.editor.cellsAt(row);
    for (const { index, value } of watched.filter(isChanged)) cells[index] = value;
    this.builder?.close();
    this.builder = new CellBuilder(rows.placeOf(row).row - 1);
    this.builder.addRow(cells);
    yield { ...this.builder.take(), placeOf: () => rows.placeOf(row) };
  }

  private takeKept(): Rows {
    const { kept } = this;
    this.kept = [];
    return this.viewer.editor.pick(kept);
  }
}

function isChanged({ value, before }: Watched): boolean {
  return snapshotOf(value) !== before;
}
