import { WriteError, type Writer } from "@procflow/csv-wasm";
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
    if (Array.isArray(row)) this.writer.writeRow(row, this.toText, true);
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

  private readonly toText = (value: unknown, index: number): string => {
    if (value === null || value === undefined) return "";
    if (typeof value === "number" || typeof value === "boolean" || typeof value === "bigint")
      return String(value);
    let cause: unknown;
    try {
      const text: string | undefined = value instanceof Date ? value.toISOString() : JSON.stringify(value);
      const emptied = text === "{}" && !isRecord(value);
      // An object whose JSON is a string, such as a URL or a decimal, is that string.
      if (text !== undefined && !emptied) return text.startsWith('"') ? JSON.parse(text) : text;
    } catch (error) {
      cause = error;
    }
    const problem = `A field cannot hold ${describe(value)}${cause instanceof Error ? ` (${cause.message})` : ""}`;
    throw this.refuse("invalid-item", problem, "Turn it into a string first.", index, cause);
  };

  private refuse(
    code: WriteError["code"],
    problem: string,
    advice: string,
    index: number,
    cause?: unknown,
  ): WriteError {
    return new WriteError({ code, problem, advice, row: this.writer.rowCount + 1, field: index + 1, cause });
  }
}

function isRow(item: unknown): item is unknown[] | LazyRow {
  return Array.isArray(item) || item instanceof LazyRow;
}

/** An object whose content is in its keys, unlike a Map, a Date or a promise. */
function isRecord(item: unknown): item is Record<string, unknown> {
  return Object.prototype.toString.call(item) === "[object Object]";
}
