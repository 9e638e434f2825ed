import { ParseError } from "@procflow/csv-wasm";
import { cellsOfTexts } from "@procflow/csv-wasm/internal";
import {
  AUTO_ROWS,
  KIND_BOOLEAN,
  KIND_NUMBER,
  KIND_TEXT,
  kindOfText,
  showText,
  trimSpaces,
  typeOfKinds,
} from "@procflow/csv-wasm/values";
import type { Tell } from "../notice.js";
import { reviewTypes } from "./auto-review.js";
import { convertText, Refusal, type TypedColumn } from "./convert-text.js";
import type { MakerOptions } from "./maker.js";
import { listColumns, nearestName } from "./missing-column.js";
import { type ColumnType, namedTypes } from "./options.js";
import type { Placed } from "./schema.js";

type Fields = Record<string, unknown>;

/** Enough keys to list and to suggest from, however many an input has. */
const KEPT_KEYS = 10_000;

/**
 * Applies `select`, `types`, `nulls` and `decimal` to the objects of a JSON input. A key without a type keeps
 * its JSON value. As any object may lack a key, the first ones wait until each name has been seen.
 */
export class JsonTyper {
  private readonly types: Map<string, ColumnType>;
  /** The columns that have met a string. Each keeps the unit of its amounts. */
  private readonly columns = new Map<string, TypedColumn>();
  private readonly nulls: Set<string>;
  private readonly unseen: Set<string>;
  private readonly keys = new Set<string>();
  /** The unseen names that lead into a nested object, as "user.name" does. */
  private readonly nested = new Set<string>();
  /** Undefined once objects flow. */
  private held: Placed[] | undefined = [];

  constructor(
    private readonly options: MakerOptions,
    private readonly tell?: Tell,
  ) {
    const { select, types, nulls = [""] } = options;
    const named = namedTypes(types);
    this.unseen = new Set([...(select ?? []), ...named.keys()]);
    this.types = new Map([...named].filter(([key]) => !select || select.includes(key)));
    this.nulls = new Set(nulls.map(trimSpaces));
  }

  *take(items: readonly Placed[]): Generator<readonly Placed[]> {
    let next = 0;
    while (this.held && next < items.length) {
      const { value, row, line } = items[next++] as Placed;
      this.noteKeys(value);
      const count = this.held.push({ value, row, line });
      // A name may belong to a rare key, unless it looks like a slip.
      if (count === AUTO_ROWS) this.checkNames((name) => nearestName(name, [...this.keys]) !== undefined);
      if (count === AUTO_ROWS || (this.unseen.size === 0 && this.options.types !== "auto"))
        yield* this.flush();
    }
    yield* this.convertAll(next === 0 ? items : items.slice(next));
  }

  /** The objects that wait. Call it before passing on a fault in the input. */
  *flush(): Generator<readonly Placed[]> {
    const { held } = this;
    if (!held) return;
    this.held = undefined;
    if (this.options.types === "auto") this.guessTypes(held);
    yield* this.convertAll(held);
  }

  /** Flushes at the end of the input. Throws a `ParseError` for a name that no object had. */
  end(): Iterable<readonly Placed[]> {
    if (this.keys.size > 0) this.checkNames(() => true);
    return this.flush();
  }

  private noteKeys(value: unknown): void {
    if (!isObject(value)) return;
    for (const key of Object.keys(value)) {
      this.unseen.delete(key);
      if (this.keys.size < KEPT_KEYS) this.keys.add(key);
    }
    for (const name of this.unseen) if (leadsInside(value, name)) this.nested.add(name);
  }

  private checkNames(isWrong: (name: string) => boolean): void {
    const name = [...this.unseen].find(isWrong);
    if (name === undefined) return;
    this.held = undefined;
    const problem = `There is no key ${showText(name)} in the objects that start`;
    const columns = listColumns(name, [...this.keys]);
    const advice = this.nested.has(name)
      ? ["To reach into nested objects, set ", { flatten: true }, `. ${columns}`]
      : columns;
    throw new ParseError({ code: "unknown-key", problem, advice, row: 1, line: 1 });
  }

  /** Only keys that hold strings need a guess. */
  private guessTypes(items: readonly Placed[]): void {
    const objects = items.map(({ value }) => value).filter(isObject);
    const names = [...(this.options.select ?? this.keys)].filter((key) =>
      objects.some((object) => typeof valueAt(object, key) === "string"),
    );
    if (names.length === 0) return;
    const rows = objects.map((object) => names.map((key) => valueAt(object, key)));
    const columns = names.map((name, index) => {
      const kinds = rows.reduce<number>((joined, row) => joined | this.kindOf(row[index]), 0);
      return { index, name, type: typeOfKinds(kinds) };
    });
    const texts = cellsOfTexts(
      rows.map((row) => row.map((value) => (typeof value === "string" ? value : ""))),
    );
    const sample = { width: names.length, parts: [texts] };
    const types = reviewTypes(columns, sample, this.options, { line: 1, tell: this.tell });
    for (const [index, type] of types.entries())
      if (type !== "string") this.types.set(names[index] as string, type);
  }

  private kindOf(value: unknown): number {
    if (this.isNull(value)) return 0;
    if (typeof value === "string") return kindOfText(value, this.options.decimal) || KIND_TEXT;
    if (typeof value === "number") return KIND_NUMBER;
    return typeof value === "boolean" ? KIND_BOOLEAN : KIND_TEXT;
  }

  private isNull(value: unknown): boolean {
    return value === null || (typeof value === "string" && this.nulls.has(trimSpaces(value)));
  }

  private *convertAll(items: readonly Placed[]): Generator<readonly Placed[]> {
    let good: Placed[] = [];
    for (const item of items) {
      if (this.unseen.size > 0) this.noteKeys(item.value);
      const value = this.convert(item);
      if (!(value instanceof ParseError)) {
        good.push({ value, row: item.row, line: item.line });
        continue;
      }
      yield good;
      good = [];
      if (!this.options.onError) throw value;
      this.options.onError(value);
    }
    yield good;
  }

  private convert(item: Placed): Fields | ParseError {
    const { value: source, row, line } = item;
    if (!isObject(source)) {
      const advice = [
        "Only objects have columns. Leave out ",
        { select: undefined },
        " and ",
        { types: undefined },
        ".",
      ];
      return new ParseError({ code: "not-a-row", problem: "A value is not an object", advice, row, line });
    }
    const { select } = this.options;
    const object = select ? Object.fromEntries(select.map((key) => [key, valueAt(source, key)])) : source;
    for (const [key, type] of this.types) {
      const value = this.convertValue(key, type, valueAt(object, key));
      if (value instanceof Refusal) return value.at(item);
      if (Object.hasOwn(object, key)) object[key] = value;
      else
        Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
    }
    return object;
  }

  private convertValue(key: string, type: ColumnType, value: unknown): unknown {
    const isText = typeof value === "string";
    const text = isText ? value : textOf(value);
    if (type === "string") return value === null ? "" : text;
    if (value === null || this.isNull(text)) return null;
    if ((type === "number" || type === "amount") && Number.isFinite(value)) return value;
    const guessed = this.options.types === "auto";
    // A JSON number has a point, whatever the strings beside it have.
    const column = isText ? this.columnOf(key, type) : { key, type, guessed };
    return guessed && typeOfKinds(this.kindOf(value)) !== type
      ? new Refusal(column, text)
      : convertText(column, text);
  }

  private columnOf(key: string, type: TypedColumn["type"]): TypedColumn {
    let column = this.columns.get(key);
    if (!column) {
      const { types, decimal, dates, nulls } = this.options;
      column = { key, type, guessed: types === "auto", decimal, dates, nulls };
      this.columns.set(key, column);
    }
    return column;
  }
}

function isObject(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Whether the part of a name before one of its points is the key of an object that has members. */
function leadsInside(object: Fields, name: string): boolean {
  for (let end = name.indexOf("."); end >= 0; end = name.indexOf(".", end + 1)) {
    const value = valueAt(object, name.slice(0, end));
    if (isObject(value) && Object.keys(value).length > 0) return true;
  }
  return false;
}

/** A large integer comes as a string of its digits. Any other large number is rounded, and must not pass for one. */
function textOf(value: unknown): string {
  if (typeof value !== "number") return JSON.stringify(value);
  return Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value);
}

function valueAt(object: Fields, key: string): unknown {
  return Object.hasOwn(object, key) ? object[key] : null;
}
