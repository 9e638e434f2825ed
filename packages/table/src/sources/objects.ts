import { WriteError } from "@procflow/csv-wasm";
import type { Cells } from "@procflow/csv-wasm/cells";
import { CellBuilder, isRecord } from "@procflow/csv-wasm/internal";
import { AUTO_ROWS, showText } from "@procflow/csv-wasm/values";
import { type AnyIterable, describe, type Encoder, encodeWith, toSource } from "@procflow/iter/engine";
import { newColumn } from "../plan/columns.js";
import type { RowSource } from "../plan/plan.js";
import type { Rows } from "../plan/rows.js";
import type { Shape } from "../plan/shape.js";

type Fields = Record<string, unknown>;

/** The rows of some objects. Without `columns`, the keys of the first 1,000 objects are the columns. */
export function objectsSource(items: AnyIterable<unknown>, columns?: readonly string[]): RowSource {
  return () => {
    const encoder = new ObjectEncoder(columns);
    const batches = encodeWith(() => encoder)(toSource(items))[Symbol.asyncIterator]();
    let first: IteratorResult<Rows> | undefined;
    let shape: Shape;
    async function* parts(): AsyncGenerator<Rows[]> {
      for (let next = first ?? (await batches.next()); !next.done; next = await batches.next())
        yield [next.value];
    }
    const close = async () => void (await batches.return?.());
    return {
      async open() {
        if (!columns) first = await batches.next();
        const keys = encoder.keys ?? [];
        shape = { columns: keys.map((key) => newColumn(key)), hasHeader: keys.length > 0, hasTags: true };
        return shape;
      },
      segments: () => [{ reader: { shape, narrow: () => false, parts, close }, origin: {} }],
      close,
    };
  };
}

class ObjectEncoder implements Encoder<unknown, Rows> {
  private readonly builder = new CellBuilder(1);
  private known: Set<string>;
  private held: Fields[] = [];
  private count = 0;
  private given = 0;

  constructor(public keys: readonly string[] | undefined) {
    this.known = new Set(keys);
  }

  write(item: unknown): boolean {
    if (!isRecord(item)) {
      const problem = `A row of a table must be an object, but got ${describe(item)}`;
      const row = this.count + this.held.length + 2;
      throw new WriteError({
        code: "invalid-item",
        problem,
        advice: "Map each item to an object first.",
        row,
      });
    }
    if (this.keys) this.add(item, this.keys);
    // A copy, because a source may give the same object again with other values.
    else if (this.held.push({ ...item }) === AUTO_ROWS) this.settle();
    return this.builder.isFull;
  }

  flush(): Rows[] {
    if (this.builder.rowCount === 0) return [];
    const { cells, rowCount }: Cells = this.builder.take();
    const first = this.given + 2;
    this.given += rowCount;
    const placeOf = (index: number) => ({ row: first + index, line: first + index, hasNoLines: true });
    return [{ cells: cells.slice(), rowCount, placeOf }];
  }

  end(): Rows[] {
    if (!this.keys) this.settle();
    return this.flush();
  }

  close(): void {
    this.builder.close();
  }

  private settle(): void {
    for (const item of this.held) for (const key of Object.keys(item)) this.known.add(key);
    this.keys = [...this.known];
    for (const item of this.held.splice(0)) this.add(item, this.keys);
  }

  private add(item: Fields, keys: readonly string[]): void {
    for (const key in item) {
      if (this.known.has(key) || item[key] === undefined) continue;
      throw new WriteError({
        code: "unknown-key",
        problem: `The key ${showText(key)} has no column`,
        advice: ["List every key in ", { columns: undefined }, ", or remove it from the objects."],
        row: this.count + 2,
        field: keys.length + 1,
      });
    }
    // A getter of a class counts. What every object inherits, such as `constructor`, does not.
    this.builder.addRow(
      keys.map((key) => (Object.hasOwn(item, key) || !(key in Object.prototype) ? item[key] : undefined)),
    );
    this.count++;
  }
}
