import { type Batch, BatchBuffer, type Narrowing, type ParseError } from "@procflow/csv-wasm";
import { AUTO_ROWS, addKinds, type Column, ObjectBuilder, typeOfKinds } from "@procflow/csv-wasm/values";
import { type AutoContext, reviewTypes } from "./auto-review.js";
import { convertText, Refusal, type TypedColumn } from "./convert-text.js";
import { MarkWatch } from "./mark-watch.js";
import { missingColumn } from "./missing-column.js";
import { type ColumnType, namedTypes, type ValueOptions } from "./options.js";
import type { Place } from "./place.js";
import type { Placed } from "./schema.js";

type Fields = Record<string, unknown>;

export interface MakerOptions extends ValueOptions {
  /** If there is one, the items are `Placed`, for `applySchema`. Each is valid as long as its batch. */
  schema?: unknown;
  onError?: ((error: ParseError) => void) | undefined;
}

/** Makes the objects of one pass from batches of data rows. A bad value throws after the objects before it. */
export class ObjectMaker<T> {
  /** The keys to keep, and the field of each. */
  private readonly chosen: readonly { key: string; index: number }[];
  /** The batches hold just those fields, in that order. */
  private readonly isNarrowed: boolean;
  /** Undefined while "auto" has not seen enough. */
  private builder: ObjectBuilder | undefined = undefined;
  private typed: readonly (TypedColumn & { index: number })[] = [];
  private built: readonly Column[] = [];
  private convertsText = false;
  /** The builder refuses amounts until it knows their unit, and they then take the slow way. */
  private hasNewUnit = false;
  private readonly watch: MarkWatch;
  private readonly kinds: number[] = [];
  private held: { cells: Uint8Array; rowCount: number; places: Place[] }[] = [];
  private heldRows = 0;

  /** Throws a `ParseError` for a name in `select` or `types` that is not among the keys, if there are any. */
  constructor(
    private readonly keys: readonly string[],
    private readonly options: MakerOptions,
    private readonly context: AutoContext,
    /** Asks that the batches hold only some fields, and tells whether they will. */
    narrow?: (narrowing: Narrowing) => boolean,
  ) {
    const { select, types } = options;
    const named = namedTypes(types);
    const indexes = new Map(keys.map((key, index) => [key, index]));
    const missing = [...(select ?? []), ...named.keys()].find((name) => !indexes.has(name));
    if (missing !== undefined && keys.length > 0) throw missingColumn(missing, keys, context.line);
    this.chosen = (select ?? keys).map((key) => ({ key, index: indexes.get(key) ?? 0 }));
    this.isNarrowed =
      select !== undefined && narrow?.({ select: this.chosen.map(({ index }) => index) }) === true;
    const fields = this.fields();
    const watched = this.chosen.map(({ key }, at) => ({
      key,
      index: fields[at] as number,
      type: named.get(key),
    }));
    this.watch = new MarkWatch(watched, this.width, options, context);
    if (types !== "auto") this.settle(this.chosen.map(({ key }) => named.get(key) ?? "string"));
  }

  *take(batch: Batch): Generator<readonly T[]> {
    this.watch.add(batch);
    if (!this.builder) {
      addKinds(this.kinds, batch.slice(0, AUTO_ROWS - this.heldRows), this.fields(), this.options);
      if (this.heldRows + batch.rowCount < AUTO_ROWS) return this.hold(batch);
      yield* this.flush(batch);
    }
    yield* this.make(batch);
  }

  /** The rows that "auto" holds back. Call it at the end of the input, and before passing on a fault in it. */
  *flush(next?: Batch): Generator<readonly T[]> {
    this.watch.end();
    if (this.builder) return;
    const fields = this.fields();
    const columns = this.chosen.map(({ key }, at) => ({
      index: fields[at] as number,
      name: key,
      type: typeOfKinds(this.kinds[at] ?? 0),
    }));
    const parts = next ? [...this.held, next] : this.held;
    this.settle(reviewTypes(columns, { width: this.width, parts }, this.options, this.context));
    const buffer = new BatchBuffer();
    try {
      for (const { cells, rowCount, places } of this.held.splice(0)) {
        yield* this.make(buffer.load(cells, rowCount, (index) => places[index] as Place));
      }
    } finally {
      buffer.close();
    }
  }

  private *make(batch: Batch): Generator<readonly T[]> {
    for (const { objects, first, hasFaults } of (this.builder as ObjectBuilder).build(batch)) {
      if (hasFaults || this.convertsText) yield* this.finish(objects, batch, first);
      else yield this.toItems(objects, batch, first);
    }
    if (this.hasNewUnit) this.makeBuilder();
  }

  private get width(): number {
    return (this.isNarrowed ? this.chosen : this.keys).length;
  }

  /** Where the batches hold each chosen column. */
  private fields(): number[] {
    return this.chosen.map(({ index }, at) => (this.isNarrowed ? at : index));
  }

  private hold(batch: Batch): void {
    const { rowCount } = batch;
    // The values of these rows fit their columns, so only a schema can refuse one.
    const places = Array.from({ length: this.options.schema ? rowCount : 0 }, (_, row) => batch.placeOf(row));
    this.held.push({ cells: batch.cells.slice(), rowCount, places });
    this.heldRows += rowCount;
  }

  private settle(types: readonly ColumnType[]): void {
    const guessed = this.options.types === "auto";
    const { decimal, dates, nulls } = this.options;
    const columns = this.chosen.map(({ key, index }, at) => ({ key, index, type: types[at] as ColumnType }));
    this.typed = columns.flatMap(({ key, index, type }) =>
      type === "string" ? [] : { key, index, type, guessed, decimal, dates, nulls },
    );
    this.built = columns.map(
      ({ key, index, type }, at): Column => ({
        key,
        index: this.isNarrowed ? at : index,
        type: builtAs(type, guessed),
      }),
    );
    this.convertsText = this.built.some(({ type }) => type === "nullable");
    this.makeBuilder();
  }

  private makeBuilder(): void {
    const units = new Map(this.typed.map(({ key, unit }) => [key, unit]));
    const columns = this.built.map((column) => ({ ...column, unit: units.get(column.key) }));
    this.builder = new ObjectBuilder(columns, this.options);
    this.hasNewUnit = false;
  }

  /** Converts the texts that the kernels left, and takes out the rows with a bad value. */
  private *finish(objects: Fields[], batch: Batch, first: number): Generator<readonly T[]> {
    let start = 0;
    for (let row = 0; row < objects.length; row++) {
      const error = this.convert(objects[row] as Fields, batch, first + row);
      if (!error) continue;
      yield this.toItems(objects.slice(start, row), batch, first + start);
      start = row + 1;
      if (!this.options.onError) throw error;
      this.options.onError(error);
    }
    yield this.toItems(objects.slice(start), batch, first + start);
  }

  private convert(object: Fields, batch: Batch, row: number): ParseError | undefined {
    for (const column of this.typed) {
      let value = object[column.key];
      if (typeof value === "string") object[column.key] = value = convertText(column, value);
      else if (value instanceof String && column.type === "amount") {
        object[column.key] = value = convertText(column, String(value));
        this.hasNewUnit ||= !(value instanceof Refusal);
      } else if (value instanceof String) value = new Refusal(column, String(value));
      if (value instanceof Refusal) return value.at(batch.placeOf(row), column.index + 1);
    }
    return undefined;
  }

  private toItems(objects: Fields[], batch: Batch, first: number): T[] {
    if (!this.options.schema) return objects as T[];
    return objects.map((value, row) => new PlacedRow(value, batch, first + row)) as T[];
  }
}

function builtAs(type: ColumnType, guessed: boolean): Column["type"] {
  if (typeof type === "function" || type === "bigint") return "nullable";
  return guessed && (type === "number" || type === "boolean") ? `guessed ${type}` : type;
}

/** Looks its place up only for an error. */
class PlacedRow implements Placed {
  constructor(
    readonly value: Fields,
    private readonly batch: Batch,
    private readonly index: number,
  ) {}

  get row(): number {
    return this.batch.placeOf(this.index).row;
  }

  get line(): number {
    return this.batch.placeOf(this.index).line;
  }
}
