import { ParseError } from "@procflow/csv-wasm";
import { RowEditor, type Splice } from "@procflow/csv-wasm/internal";
import { type Notation, type Column as Property, valueFault } from "@procflow/csv-wasm/values";
import type { Rows } from "../plan/rows.js";
import { indexesIn, type Layout, type Shape } from "../plan/shape.js";
import type { Fields, Read } from "./callback.js";

/** Which cells of a row a callback sees, and as what. It is plain data. */
export interface View {
  /** `field` is the column's place in the table, counted from 1, for errors. */
  readonly properties: readonly (Property & { readonly field: number })[];
  readonly notation: Notation & { readonly tags: boolean };
}

/** The objects of rows that follow each other. `first` is the index of the first of these rows. */
export interface Run {
  readonly objects: readonly Fields[];
  readonly first: number;
}

export function viewOf(reads: readonly Read[], shape: Shape, layout: Layout, notation: Notation): View {
  const indexes = indexesIn(layout, slotsRead(reads));
  const fields = new Map(shape.columns.map((column, index) => [column, index + 1]));
  const properties = reads.map(({ key, type, column }, at) => ({
    key,
    type,
    index: indexes[at] as number,
    field: fields.get(column) as number,
  }));
  return { properties, notation: { ...notation, tags: shape.hasTags } };
}

export function slotsRead(reads: readonly Read[]): Layout {
  return reads.map(({ column }) => column.slot);
}

/** Makes the objects that a callback gets. */
export class Viewer {
  readonly editor: RowEditor;

  /** On another thread there is no `onError`, so a bad value sends its range back to the main thread. */
  constructor(
    private readonly view: View,
    private readonly onError: ((error: ParseError) => void) | undefined,
    splice?: Splice,
  ) {
    this.editor = new RowEditor(view.properties, view.notation, splice);
  }

  /** A row with a value that does not fit its guessed type is a `ParseError`, after the rows before it. */
  *runs(rows: Rows): Generator<Run> {
    for (const group of this.editor.hold(rows)) {
      const { objects, first, hasFaults } = group;
      let start = 0;
      for (let at = 0; hasFaults && at < objects.length; at++) {
        const error = this.faultIn(objects[at] as Fields, rows, first + at);
        if (!error) continue;
        yield { objects: objects.slice(start, at), first: first + start };
        start = at + 1;
        if (!this.onError) throw error;
        this.onError(error);
      }
      yield start === 0 ? group : { objects: objects.slice(start), first: first + start };
    }
  }

  private faultIn(object: Fields, rows: Rows, index: number): ParseError | undefined {
    const bad = this.view.properties.find(({ key }) => object[key] instanceof String);
    if (!bad) return undefined;
    const { key: column, field } = bad;
    const type = bad.type === "guessed boolean" ? "boolean" : "number";
    const fault = valueFault({
      ...this.view.notation,
      text: String(object[column]),
      column,
      type,
      guessed: true,
    });
    const texts = this.editor.cellsAt(index).map(({ text }) => text);
    return new ParseError({ ...fault, ...rows.placeOf(index), field, column, values: () => texts });
  }
}
