import type { ParseError } from "@procflow/csv-wasm";
import { Misfits, type Shift } from "@procflow/csv-wasm/cells";
import type { RowEditor, Splice } from "@procflow/csv-wasm/internal";
import { isThenable } from "@procflow/iter/engine";
import {
  type Callable,
  type Callback,
  callbackOf,
  type Expression,
  type Fields,
} from "../callbacks/callback.js";
import { compile } from "../callbacks/compile.js";
import type { Derivation } from "../callbacks/derivations.js";
import { cannotWait, hasEmptyValue, tellNaN, unwritable } from "../callbacks/results.js";
import { type Run, slotsRead, type View, Viewer, viewOf } from "../callbacks/view.js";
import { withColumns } from "../plan/columns.js";
import type { Step } from "../plan/plan.js";
import type { Rows } from "../plan/rows.js";
import { including, type Slot, slotsOf } from "../plan/shape.js";
import type { Work } from "../plan/step.js";

/** Results become cells this many at a time, which is faster than row by row. */
const WAITING_VALUES = 512;
const SHORT_TEXT = 1000;

/** The step of `Table.derive`. */
export function deriveBy({ names, reads, callFor }: Derivation): Step {
  return derive(names, (shape, context) => {
    const keys = new Set(shape.columns.map(({ key }) => key));
    return callbackOf(callFor(keys), reads)(shape, context);
  });
}

/** Adds last columns, or replaces those of the same names. For several names, the callback gives an array. */
export function derive(names: readonly string[], callback: Callback): Step {
  return {
    async bind(input, context) {
      const bound = await callback(input, context);
      const { columns, made } = withColumns(input.columns, names);
      const kept = new Set(slotsOf(columns));
      // The old values of a column give up their place, unless another column shows them too.
      const old = made
        .map(({ index }) => input.columns[index]?.slot)
        .map((slot) => (slot && kept.has(slot) ? undefined : slot));
      return {
        shape: { ...input, columns, hasTags: true },
        needs: (wanted) =>
          including(
            wanted?.filter((slot) => !made.some((column) => column.slot === slot)),
            slotsRead(bound.reads),
          ),
        start(layout) {
          const after = [...layout];
          const places = made.map(({ slot }, at) => {
            const place = after.indexOf(old[at] as Slot);
            if (place < 0) return after.push(slot) - 1;
            after[place] = slot;
            return place;
          });
          const sorted = places.toSorted((a, b) => a - b);
          const { expression } = bound;
          const settings: DeriveSettings = {
            names,
            order: sorted.map((place) => places.indexOf(place)),
            splice: { width: layout.length, replaced: sorted.filter((place) => place < layout.length) },
            view: viewOf(bound.reads, input, layout, context.settings.notation),
            expression,
          };
          const work = new DeriveWork(settings, bound, context.settings.onError);
          return {
            work,
            layout: after,
            ...(expression && { task: { name: "derive", settings }, isCostly: true }),
            finish: () => tellNaN(context.settings, work.take()),
          };
        },
      };
    },
  };
}

interface DeriveSettings {
  names: readonly string[];
  /** The indexes of the names, in the order in which their values stand in a row. */
  order: number[];
  splice: Splice;
  view: View;
  expression: Expression | undefined;
}

export class DeriveWork implements Work<Misfits["found"]> {
  private readonly viewer: Viewer;
  private readonly editor: RowEditor;
  private readonly nans = new Misfits();
  private readonly keys: string[];
  /** The names, in the order in which their values stand in a row. */
  private readonly names: string[];
  /** The results that wait to become cells. */
  private readonly values: unknown[] = [];
  private count = 0;

  constructor(
    private readonly settings: DeriveSettings,
    private readonly callback: Callable = compile(settings.expression as Expression),
    onError?: (error: ParseError) => void,
  ) {
    this.viewer = new Viewer(settings.view, onError, settings.splice);
    this.editor = this.viewer.editor;
    this.keys = settings.view.properties.map(({ key }) => key);
    this.names = settings.order.map((index) => settings.names[index] as string);
  }

  *push(rows: Rows): Generator<Rows> {
    for (const run of this.viewer.runs(rows)) {
      const fault = this.compute(run, rows);
      const { rows: done, failure } = this.editor.takeSpliced(run.first);
      yield done;
      if (failure) throw unwritable(failure, this.names, rows.placeOf(run.first + done.rowCount));
      if (fault) throw fault.error;
    }
  }

  take(): Misfits["found"] {
    return this.nans.take();
  }

  merge(part: Misfits["found"], before: Shift): void {
    this.nans.merge(part, before);
  }

  close(): void {
    this.editor.close();
  }

  /** Adds the values of each row, up to the first that fails. */
  private compute({ objects, first }: Run, rows: Rows): { error: unknown } | undefined {
    const { editor, values, count } = this;
    const { order } = this.settings;
    const { call, blame } = this.callback;
    const width = order.length;
    let isCalling = false;
    let size = 0;
    let at = 0;
    try {
      for (; at < objects.length; at++) {
        const object = objects[at] as Fields;
        isCalling = true;
        const result = call(object, count + at);
        isCalling = false;
        let mayWait = true;
        for (let index = 0; index < width; index++) {
          let value = width === 1 ? result : (result as unknown[])[order[index] as number];
          if (Number.isNaN(value)) value = this.noteNaN(object, index, rows, first + at);
          else if (!isSmall(value)) {
            if (isThenable(value)) throw cannotWait(this.names[index] as string, value);
            mayWait = false;
          }
          values[size + index] = value;
        }
        if (mayWait) size += width;
        if (mayWait && size < WAITING_VALUES) continue;
        const waiting = size;
        size = 0;
        editor.addValues(values, waiting, width);
        if (!mayWait) editor.addValues(values.slice(waiting, waiting + width), width, width);
      }
      return undefined;
    } catch (error) {
      const place = rows.placeOf(first + at);
      if (!isCalling) return { error: unwritable(error, this.names, place) };
      return { error: blame ? blame(error, place) : error };
    } finally {
      editor.addValues(values, size, width);
      this.count += at;
    }
  }

  private noteNaN(object: Fields, column: number, rows: Rows, index: number): null {
    const { nans } = this;
    if (hasEmptyValue(object, this.keys)) return null;
    if (nans.found) nans.found.count++;
    else nans.found = { ...rows.placeOf(index), count: 1, column, text: this.names[column] as string };
    return null;
  }
}

/** Whether a result can wait. An object cannot, as it may be refused, or be changed by the next call. */
function isSmall(value: unknown): boolean {
  if (typeof value === "number") return true;
  if (typeof value === "string") return value.length <= SHORT_TEXT;
  return typeof value === "boolean" || value === null || value === undefined;
}
