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
    // An empty array counts as an empty batch of rows.
    if (Array.isArray(item) && typeof item[0] !== "string" && item.every(isRow))
      for (const row of item) this.writeRow(row);
    else if (isRow(item)) this.writeRow(item);
    else if (isRecord(item)) this.writeObject(item);
    else {
      const problem = `Expected an array of fields, a LazyRow or an object, but got ${describe(item)}`;
      throw this.refuse("invalid-item", problem, "Map each item to a row first.", 0);
    }
    return this.writer.wantsFlush;
  }

  *flush(): Generator<Uint8Array> {
    for (const bytes of this.writer.flush()) yield bytes.slice();
  }

  end(): Iterable<Uint8Array> {
    return this.flush();
  }

  close(): void {
    this.writer.close();
  }

  private writeRow(row: unknown[] | LazyRow): void {
    if (Array.isArray(row)) this.writer.writeRow(row, this.toText);
    else row[WRITE](this.writer);
  }

  private writeHeader(columns: readonly string[]): readonly string[] {
    this.writer.writeRow(columns);
    this.columns = columns;
    this.known = new Set(columns);
    return columns;
  }

  private writeObject(item: Record<string, unknown>): void {
    const keys = Object.keys(item);
    const columns = this.columns ?? this.writeHeader(keys);
    if (keys.length === columns.length && keys.every((key, index) => key === columns[index])) {
      this.writeRow(Object.values(item));
      return;
    }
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
    this.writeRow(
      columns.map((key) => (Object.hasOwn(item, key) || !(key in Object.prototype) ? item[key] : undefined)),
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
