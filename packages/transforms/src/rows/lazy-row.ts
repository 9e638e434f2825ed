import { Parser, type Table, Writer } from "@procflow/csv-wasm";
import { describe } from "@procflow/iter/engine";

/** The key of the method by which writers take a row. */
export const WRITE = Symbol("write");

/**
 * A row that stays as bytes until a field is asked for. It remains valid after its stream has moved on,
 * and keeps the bytes of its whole batch alive.
 */
export class LazyRow {
  /** How many fields the row has. */
  readonly columnCount: number;
  /** The batch that the row lies in, or its own fields once it has been changed. */
  private source: Table | undefined;
  private fields: string[] | undefined;
  private readonly first: number;

  /** @internal */
  constructor(source: Table | undefined, first: number, columnCount: number, fields?: string[]) {
    this.columnCount = columnCount;
    this.source = source;
    this.fields = fields;
    this.first = first;
  }

  /** A row with a copy of these fields. Throws a TypeError for one that is not a string. */
  static fromStringArray(fields: readonly string[]): LazyRow {
    if (!Array.isArray(fields))
      throw new TypeError(`fromStringArray takes an array, but got ${describe(fields)}.`);
    return new LazyRow(undefined, 0, fields.length, Array.from(fields, checkText));
  }

  /** The row that `toBinary` wrote. Throws a `ParseError` for other bytes. */
  static fromBinary(bytes: Uint8Array): LazyRow {
    const framed = new Uint8Array(bytes.length + 4);
    new DataView(framed.buffer).setUint32(0, bytes.length, true);
    framed.set(bytes, 4);
    const parser = new Parser("lazyrow", { maxRowBytes: Infinity });
    return Array.from(parser.end(framed), (batch) => lazyRowsOf(batch.toTable())).flat()[0] as LazyRow;
  }

  /** A field as a string. Throws a RangeError for an index outside the row. */
  getField(index: number): string {
    this.checkIndex(index);
    return this.source ? this.source.field(this.first + index) : (this.fields?.[index] as string);
  }

  /** Whether a field equals `text`, without decoding it. Throws a RangeError for an index outside the row. */
  fieldEquals(index: number, text: string): boolean {
    this.checkIndex(index);
    checkText(text);
    return this.source ? this.source.fieldEquals(this.first + index, text) : this.fields?.[index] === text;
  }

  /** Replaces a field. Throws a RangeError for an index outside the row. */
  setField(index: number, text: string): void {
    this.checkIndex(index);
    checkText(text);
    this.fields ??= this.toStringArray();
    this.source = undefined;
    this.fields[index] = text;
  }

  /** All fields, in a new array. */
  toStringArray(): string[] {
    const fields = new Array<string>(this.columnCount);
    for (let index = 0; index < fields.length; index++) fields[index] = this.getField(index);
    return fields;
  }

  /** The same as `toStringArray`. */
  toArray(): string[] {
    return this.toStringArray();
  }

  /** Makes `JSON.stringify` write the fields. */
  toJSON(): string[] {
    return this.toStringArray();
  }

  /** The row in the lazyrow layout, without its first u32. */
  toBinary(): Uint8Array {
    const writer = new Writer("lazyrow");
    this[WRITE](writer);
    return Array.from(writer.end(), (bytes) => bytes.slice(4))[0] as Uint8Array;
  }

  /** @internal */
  [WRITE](writer: Writer): void {
    const { source, first } = this;
    if (!source) writer.writeRow(this.fields ?? []);
    else
      writer.writeCells(
        source.cells.subarray(source.start(first), source.start(first + (this.columnCount || 1))),
        1,
      );
  }

  /** @internal Makes `console.log` show the fields, and not the batch. */
  [Symbol.for("nodejs.util.inspect.custom")](): unknown {
    return { LazyRow: this.toStringArray() };
  }

  private checkIndex(index: number): void {
    if (index >>> 0 !== index || index >= this.columnCount) {
      throw new RangeError(
        `Field index ${describe(index)} is outside a row of ${this.columnCount} fields. The first is 0.`,
      );
    }
  }
}

export function lazyRowsOf(table: Table): LazyRow[] {
  const rows = new Array<LazyRow>(table.rowCount);
  for (let row = 0; row < rows.length; row++)
    rows[row] = new LazyRow(table, table.firstField(row), table.fieldCount(row));
  return rows;
}

function checkText(text: string): string {
  if (typeof text !== "string") throw new TypeError(`A field must be a string, but got ${describe(text)}.`);
  return text;
}
