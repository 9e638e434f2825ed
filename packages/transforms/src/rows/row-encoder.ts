import { WriteError, type Writer } from "@procflow/csv-wasm";
import { isRecord } from "@procflow/csv-wasm/internal";
import { describe, type Encoder } from "@procflow/iter/engine";
import { LazyRow, WRITE } from "./lazy-row.js";

/** Feeds rows, lazy rows, arrays of either, and objects to a writer. */
export class RowEncoder implements Encoder<unknown, Uint8Array> {
  private columns: readonly string[] | undefined = undefined;
  private known = new Set<string>();

  constructor(
    private readonly writer: Writer,
    columns: readonly string[] | undefined,
  ) {
    if (columns) this.writeHeader(columns);
  }

  write(item: unknown): boolean {
    if (Array.isArray(item)) {
      // An empty array counts as an empty batch of rows.
      if (typeof item[0] !== "string" && item.every(isRow)) for (const row of item) this.writeRow(row);
      else this.writeRow(item);
    } else if (item instanceof LazyRow) this.writeRow(item);
    else this.writeRow(this.usualValues(item) ?? this.valuesOf(item));
    return this.writer.wantsFlush;
  }

  flush(): Iterable<Uint8Array> {
    return this.writer.flushCopies();
  }

  end(): Iterable<Uint8Array> {
    return this.flush();
  }

  close(): void {
    this.writer.close();
  }

  private writeRow(row: unknown[] | LazyRow): void {
    if (Array.isArray(row)) this.writer.writeValues(row);
    else row[WRITE](this.writer);
  }

  private writeHeader(columns: readonly string[]): readonly string[] {
    this.writer.writeRow(columns);
    this.columns = columns;
    this.known = new Set(columns);
    return columns;
  }

  /** The quick way, for a plain object that has just the columns, in their order. */
  private usualValues(item: unknown): unknown[] | undefined {
    const { columns } = this;
    if (!columns || (item as object | undefined)?.constructor !== Object) return undefined;
    const values = new Array<unknown>(columns.length);
    let count = 0;
    for (const key in item as object) {
      if (key !== columns[count]) return undefined;
      values[count++] = (item as Record<string, unknown>)[key];
    }
    return count === columns.length ? values : undefined;
  }

  private valuesOf(item: unknown): unknown[] {
    if (!isRecord(item)) {
      const problem = `Expected an array of fields, a LazyRow or an object, but got ${describe(item)}`;
      throw this.refuse("invalid-item", problem, "Map each item to a row first.", 0);
    }
    const keys = Object.keys(item);
    const columns = this.columns ?? this.writeHeader(keys);
    const unknown = keys.find((key) => !this.known.has(key) && item[key] !== undefined);
    if (unknown !== undefined) {
      const advice = "List every key in the columns option, or remove it from the objects.";
      throw this.refuse(
        "unknown-key",
        `The key ${JSON.stringify(unknown)} has no column`,
        advice,
        columns.length,
      );
    }
    // A getter of a class counts. What every object inherits, such as `constructor`, does not.
    return columns.map((key) =>
      Object.hasOwn(item, key) || !(key in Object.prototype) ? item[key] : undefined,
    );
  }

  private refuse(code: WriteError["code"], problem: string, advice: string, index: number): WriteError {
    return new WriteError({ code, problem, advice, row: this.writer.rowCount + 1, field: index + 1 });
  }
}

function isRow(item: unknown): item is unknown[] | LazyRow {
  return Array.isArray(item) || item instanceof LazyRow;
}
