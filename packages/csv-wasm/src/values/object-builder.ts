import { NULL_VALUE } from "../../assembly/values/contract.js";
import type { Batch, ParsedBatch } from "../read/batch.js";
import type { RowGroup } from "../read/row-group.js";
import { type Column, ColumnReader, type Notation } from "./columns.js";
import { type LiteralMaker, literalMaker, widthOf } from "./literals.js";
import { Repeats, repeatingColumns } from "./repeats.js";
import { readTagged, taggedValue } from "./tagged.js";

type Fields = Record<string, unknown>;

/** The objects of some rows in a batch. */
export interface ObjectGroup {
  readonly objects: Fields[];
  /** The index in the batch of the first. */
  readonly first: number;
  /** Some value was not of its column's type. A `String` object with its text stands in its place. */
  readonly hasFaults: boolean;
}

/** Generating code costs about as much as making this many objects without it. */
const ROWS_WORTH_CODE = 100;
const MOST_COPIED_KEYS = 1000;

/** Makes objects straight from the index of a batch, with typed values read from its bytes. */
export class ObjectBuilder {
  private readonly reader: ColumnReader;
  /** An object with every key, which `makeObject` copies. Without one, it starts from an empty object. */
  private readonly blank: Fields | undefined;
  /** The fields of the columns whose values follow their tags. */
  private readonly tagged: readonly number[];
  private readonly hasTags: boolean;
  private makeLiterals: LiteralMaker | undefined = undefined;
  private repeating: readonly number[] = [];
  /** Batches may come from several machines. */
  private readonly repeats = new Map<RowGroup, Repeats>();
  private rowsSeen = 0;

  /** Set `tags` if the cells may have tags. A column of the type "tagged" implies it. */
  constructor(
    private readonly columns: readonly Column[],
    notation: Notation & { readonly tags?: boolean | undefined },
  ) {
    this.tagged = columns.filter(({ type }) => type === "tagged").map(({ index }) => index);
    this.hasTags = notation.tags === true || this.tagged.length > 0;
    this.reader = new ColumnReader(columns, notation);
    // A copy is faster to fill, unless it is huge or keys must be deleted. Only a copy can take `__proto__` as a key.
    const isQuick = columns.length <= MOST_COPIED_KEYS && this.tagged.length === 0;
    const copies = isQuick || columns.some(({ key }) => key === "__proto__");
    this.blank = copies ? Object.fromEntries(columns.map(({ key }) => [key, ""])) : undefined;
  }

  /** The objects of a batch, a few at a time. */
  *build(batch: Batch): Generator<ObjectGroup> {
    if (this.rowsSeen < ROWS_WORTH_CODE) {
      this.rowsSeen += batch.rowCount;
      if (this.rowsSeen >= ROWS_WORTH_CODE) this.generateCode(batch as ParsedBatch);
    }
    let first = 0;
    for (const group of (batch as ParsedBatch).groups(this.columns.length, this.hasTags)) {
      const { rowCount } = group.index;
      const hasFaults = this.reader.read(group) > 0;
      readTagged(group, this.tagged);
      group.decode();
      group.markWideFields();
      const objects =
        this.makeLiterals && !hasFaults
          ? this.makeQuickly(group, this.makeLiterals)
          : Array.from({ length: rowCount }, (_, row) => this.makeObject(group, row));
      yield { objects, first, hasFaults };
      first += rowCount;
    }
  }

  private generateCode(batch: ParsedBatch): void {
    const { columns } = this;
    const texts = new Set(
      columns.filter(({ type }) => type === "string" || type === "tagged").map(({ index }) => index),
    );
    this.repeating = repeatingColumns(batch, [...texts], widthOf(columns));
    this.makeLiterals = literalMaker(columns, this.repeating, this.hasTags);
  }

  private makeQuickly(group: RowGroup, make: LiteralMaker): Fields[] {
    if (this.repeating.length === 0) return make(group, this.makeObject, undefined, 0);
    let repeats = this.repeats.get(group);
    if (!repeats) {
      repeats = new Repeats(group, this.repeating, widthOf(this.columns));
      this.repeats.set(group, repeats);
    }
    return make(group, this.makeObject, repeats.strings, repeats.find());
  }

  /** The way that needs no generated code, and takes any row. */
  private readonly makeObject = (group: RowGroup, row: number): Fields => {
    const object = { ...this.blank };
    const { doubles } = group.machine;
    let slot = (group.values.at >> 3) + row;
    let taggedSlot = (group.tagged.at >> 3) + row;
    for (const { key, index, type } of this.columns) {
      if (type === "string") {
        object[key] = group.field(row, index);
        continue;
      }
      if (type === "tagged") {
        const value = taggedValue(group, row, index, doubles[taggedSlot] as number);
        taggedSlot += group.index.rowCount;
        if (value !== undefined) object[key] = value;
        else if (this.blank) delete object[key];
        continue;
      }
      const value = doubles[slot] as number;
      slot += group.index.rowCount;
      if (value === NULL_VALUE) object[key] = null;
      else if (Number.isNaN(value)) object[key] = Object(group.field(row, index));
      else if (type === "nullable") object[key] = group.field(row, index);
      else if (type === "boolean" || type === "guessed boolean") object[key] = value === 1;
      else object[key] = type === "date" ? new Date(value) : value;
    }
    return object;
  };
}
