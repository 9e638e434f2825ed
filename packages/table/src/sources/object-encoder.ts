import { WriteError } from "@procflow/csv-wasm";
import { CellBuilder, isRecord } from "@procflow/csv-wasm/internal";
import { AUTO_ROWS, showText } from "@procflow/csv-wasm/values";
import { describe, type Encoder } from "@procflow/iter/engine";
import type { Fields } from "../callbacks/callback.js";
import { newColumn } from "../plan/columns.js";
import type { Feed } from "../plan/feed.js";
import type { Rows } from "../plan/rows.js";
import type { Column, Slot } from "../plan/shape.js";

/** Rows, and the keys of their cells. */
export interface KeyedRows extends Rows {
  readonly keys: readonly string[];
}

/** Rows as cells, or the items themselves if the first of them is no object. */
export type Encoded = KeyedRows | unknown[];

const KINDS: Record<string, string> = { amount: "number", date: "object" };

/**
 * Turns the objects of a feed into cells. The first 1,000 wait, and settle the columns. With `mayGrow`, a later key
 * adds a column; otherwise it is a `WriteError`. The caller must `release` it.
 */
export class ObjectEncoder implements Encoder<unknown, Encoded> {
  /** Undefined until they are settled. */
  columns: readonly Column[] | undefined = undefined;
  private keys: readonly string[] = [];
  private known = new Set<string>();
  private readonly builder = new CellBuilder(1);
  private readonly held: Fields[] = [];
  private ready: KeyedRows[] = [];
  private others: unknown[] | undefined = undefined;
  private given = 0;

  constructor(
    private readonly feed: Feed,
    private readonly mayGrow = false,
  ) {
    if (feed.isFixed) this.useColumns(feed.columns());
  }

  write(item: unknown): boolean {
    if (this.others) return this.others.push(item) >= AUTO_ROWS;
    if (!isRecord(item)) {
      const count = this.given + this.builder.rowCount + this.held.length;
      if (count > 0 || this.columns) throw notAnObject(item, count + 2);
      this.others = [item];
    } else if (this.columns) this.add(item);
    else {
      // A copy, because a source may give the same object again with other values.
      const copy = { ...item };
      this.feed.exact?.carry(item, copy);
      if (this.held.push(copy) === AUTO_ROWS) this.settle();
    }
    return this.builder.isFull;
  }

  flush(): Encoded[] {
    if (this.others) return this.others.length > 0 ? [this.others.splice(0)] : [];
    this.takeRows();
    return this.ready.splice(0);
  }

  /** Also gives the objects that still wait. It is called after a failure too. */
  end(): Encoded[] {
    if (!this.columns) this.settle();
    return this.flush();
  }

  release(): void {
    this.builder.close();
  }

  private takeRows(): void {
    if (this.builder.rowCount === 0) return;
    const { cells, rowCount } = this.builder.take();
    const first = this.given + 2;
    this.given += rowCount;
    const placeOf = (index: number) => ({ row: first + index, line: first + index, hasNoLines: true });
    this.ready.push({ cells: cells.slice(), rowCount, placeOf, keys: this.keys });
  }

  private settle(): void {
    const held = this.held.splice(0);
    const { exact } = this.feed;
    const seen = new Set(held.flatMap((item) => Object.keys(item)));
    // A column that a callback has deleted from every row is gone.
    const columns = this.feed
      .columns()
      .filter(({ key }) => seen.delete(key) || held.every((item) => exact?.lacked(item, key)))
      .map((column) =>
        held.every((item) => fits(item[column.key], column.slot)) ? column : { ...column, slot: {} },
      );
    const all = [...columns, ...Array.from(seen, (key) => newColumn(key))];
    this.useColumns(all.map((column) => notingDates(column, held)));
    for (const item of held) this.add(item);
  }

  private useColumns(columns: readonly Column[]): void {
    this.columns = columns;
    this.keys = columns.map(({ key }) => key);
    this.known = new Set(this.keys);
  }

  private add(item: Fields): void {
    for (const key in item) if (!this.known.has(key) && item[key] !== undefined) this.addColumn(key);
    const { keys } = this;
    // A getter of a class counts. What every object inherits, such as `constructor`, does not.
    const values = keys.map((key) => {
      const value = item[key];
      const mayBeInherited = typeof value === "function" || key === "__proto__";
      return mayBeInherited && key in Object.prototype && !Object.hasOwn(item, key) ? undefined : value;
    });
    this.feed.exact?.restore(item, keys, values);
    this.builder.addRow(values);
  }

  private addColumn(key: string): void {
    if (!this.mayGrow) {
      throw new WriteError({
        code: "unknown-key",
        problem: `The key ${showText(key)} has no column`,
        advice: ["List every key in ", { columns: undefined }, ", or remove it from the objects."],
        row: this.given + this.builder.rowCount + 2,
        field: this.keys.length + 1,
      });
    }
    this.takeRows();
    this.useColumns([...(this.columns ?? []), newColumn(key)]);
  }
}

export function notAnObject(item: unknown, row: number): WriteError {
  const problem = `A row of a table must be an object, but got ${describe(item)}`;
  return new WriteError({ code: "invalid-item", problem, advice: "Map each item to an object first.", row });
}

/** Marks a column without a type in which these objects have a `Date`, so that steps compare it as one. */
function notingDates(column: Column, items: readonly Fields[]): Column {
  const { key, slot } = column;
  const hasDates = slot.type === undefined && items.some((item) => item[key] instanceof Date);
  return hasDates ? { ...column, slot: { ...slot, mayHold: "date" } } : column;
}

/** Whether what is known of a column still holds for a value, which a callback may have changed. */
function fits(value: unknown, { type, isText }: Slot): boolean {
  if (isText) return typeof value === "string" || value === undefined;
  return (
    type === undefined || value === null || value === undefined || typeof value === (KINDS[type] ?? type)
  );
}
