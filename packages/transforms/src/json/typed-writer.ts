import { type Batch, ParseError, WriteError, Writer, type WriterOptions } from "@procflow/csv-wasm";
import { Caster } from "@procflow/csv-wasm/internal";
import { type JsonType, KindFinder } from "@procflow/csv-wasm/json";
import type { Rules } from "@procflow/csv-wasm/options";
import {
  AUTO_ROWS,
  type BadValue,
  type DateOrder,
  type Decimal,
  typeOfKinds,
  type ValueType,
  valueFault,
} from "@procflow/csv-wasm/values";
import { type AutoContext, reviewTypes } from "../objects/auto-review.js";
import { MarkWatch } from "../objects/mark-watch.js";
import { missingColumn } from "../objects/missing-column.js";
import { namedTypes, valueRules } from "../objects/options.js";

/** The options that give the values of JSON output their types. */
export interface TypedJsonOptions {
  /** To json: the type of each named column, or "auto" to decide from the first 1,000 rows. */
  types?: "auto" | { readonly [column: string]: ValueType | undefined } | undefined;
  /** With `types`: the texts that mean null in a column that is not a string; `[""]` by default. */
  nulls?: readonly string[] | undefined;
  /** With `types`: the decimal mark. The other mark, a space or an apostrophe may then group digits in threes. */
  decimal?: Decimal | undefined;
  /** With `types`: the order of day, month and year in dates such as 15.01.2031. */
  dates?: DateOrder | undefined;
}

/** The rules of `TypedJsonOptions`. */
export const typedJsonRules: Rules<TypedJsonOptions> = {
  types: {
    expects: `"auto", or an object that gives each column "string", "number", "bigint", "boolean", "date" or "amount"`,
    accepts: (value) =>
      valueRules.types.accepts(value) &&
      [...namedTypes(value as "auto").values()].every((type) => typeof type === "string"),
  },
  nulls: valueRules.nulls,
  decimal: valueRules.decimal,
  dates: valueRules.dates,
};

interface Options extends TypedJsonOptions {
  array?: boolean | undefined;
  /** Whether the cells may have tags. */
  tags?: boolean | undefined;
  onError?: ((error: ParseError) => void) | undefined;
  /** For "auto": the kinds of each column in the whole input, where a first pass has found them. */
  kinds?: ArrayLike<number> | undefined;
  /** For "auto": what is known of the input, and who hears what it leaves as strings. */
  context?: AutoContext | undefined;
}

/**
 * Writes batches as JSON with numbers, booleans and nulls, in views that are valid until the next is asked for.
 * A value that its type refuses is a `ParseError`, after the rows before it.
 */
export class TypedJsonWriter {
  /** Undefined while "auto" has not seen enough. */
  private settled: (WriterOptions & { types: readonly JsonType[] }) | undefined = undefined;
  private writer: Writer | undefined = undefined;
  /** The writer knows neither dates nor amounts. Where there are any, this gives every column its type first. */
  private caster: Caster | undefined = undefined;
  private finder: KindFinder | undefined = undefined;
  private held: { cells: Uint8Array; rowCount: number }[] = [];
  private heldRows = 0;
  private closed = false;
  private readonly watch: MarkWatch;

  /** Throws a `ParseError` for a name in `types` that is not among the keys, if there are any. */
  constructor(
    private readonly keys: readonly string[],
    private readonly options: Options,
    headerLine = 1,
  ) {
    const named = namedTypes(options.types);
    const missing = [...named.keys()].find((name) => !keys.includes(name));
    if (missing !== undefined && keys.length > 0) throw missingColumn(missing, keys, headerLine);
    const watched = keys.map((key, index) => ({ key, index, type: named.get(key) }));
    this.watch = new MarkWatch(watched, keys.length, options, options.context ?? { line: headerLine });
    if ([...named.values()].some((type) => type === "date" || type === "amount")) {
      const columns = keys.flatMap((key, index) => {
        const type = named.get(key) as ValueType | undefined;
        return type ? { index, key, field: index + 1, type } : [];
      });
      const { nulls, decimal, dates } = options;
      this.caster = new Caster(columns, { nulls, decimal, dates, keepDigits: true });
      this.settle(keys.map(() => "string"));
    } else if (options.types !== "auto")
      this.settle(keys.map((key) => (named.get(key) ?? "string") as JsonType));
    else if (options.kinds) this.settle(Array.from(options.kinds, typeOfKinds).map(asGuessed));
    else this.finder = new KindFinder(keys.length, options);
  }

  /** The arguments of a `Writer` that writes rows as this one does, once the types are known. */
  get twin(): readonly ["json", WriterOptions] {
    return ["json", this.settled ?? {}];
  }

  /** As of a `Writer`. */
  get position(): { rows: number; fields: number } {
    return { rows: this.writer?.position.rows ?? 0, fields: this.keys.length };
  }

  /** As of a `Writer`. */
  skip(rows: number): void {
    this.writer?.skip(rows);
  }

  *take(batch: Batch): Generator<Uint8Array> {
    this.watch.add(batch);
    if (this.finder) {
      this.finder.add(batch.slice(0, AUTO_ROWS - this.heldRows).cells);
      this.heldRows += batch.rowCount;
      if (this.heldRows < AUTO_ROWS) {
        this.held.push({ cells: batch.cells.slice(), rowCount: batch.rowCount });
        return;
      }
      yield* this.flush(batch);
    }
    if (this.caster) return yield* this.writeCast(this.caster, batch);
    for (let rest = batch; rest.rowCount > 0 && !this.closed; ) {
      const writer = this.writer as Writer;
      const before = writer.rowCount;
      try {
        writer.writeCells(rest.cells, rest.rowCount);
        return yield* writer.flush();
      } catch (error) {
        if (!(error instanceof WriteError)) throw error;
        const index = error.row - 1 - before;
        writer.close();
        this.writer = new Writer("json", { ...this.settled, resume: { rows: error.row - 1 } });
        this.refuse(rest.slice(index, index + 1), error.field);
        if (!this.closed) rest = rest.slice(index + 1);
      }
    }
  }

  /** The rows that "auto" holds back. Call it before passing on a fault in the input. */
  *flush(next?: Batch): Generator<Uint8Array> {
    this.watch.end();
    if (!this.finder) return;
    const { keys, options } = this;
    const columns = Array.from(this.finder.kinds, (kinds, index) => ({
      index,
      name: keys[index] as string,
      type: typeOfKinds(kinds),
    }));
    const sample = { width: keys.length, parts: next ? [...this.held, next] : this.held };
    const writer = this.settle(
      reviewTypes(columns, sample, options, options.context ?? { line: 1 }).map(asGuessed),
    );
    this.finder.close();
    this.finder = undefined;
    for (const { cells, rowCount } of this.held.splice(0)) writer.writeCells(cells, rowCount);
    yield* writer.flush();
  }

  *end(): Generator<Uint8Array> {
    yield* this.flush();
    yield* (this.writer as Writer).end();
  }

  close(): void {
    this.closed = true;
    this.caster?.close();
    this.finder?.close();
    this.finder = undefined;
    this.writer?.close();
  }

  private *writeCast(caster: Caster, batch: Batch): Generator<Uint8Array> {
    const writer = this.writer as Writer;
    for (const { cells, rowCount } of caster.push(batch, this.options.onError)) {
      writer.writeCells(cells, rowCount);
      yield* writer.flush();
      if (this.closed) return;
    }
  }

  private settle(types: readonly JsonType[]): Writer {
    const { array = false, nulls, decimal, tags } = this.options;
    const isEmpty = this.keys.length === 0;
    this.settled = {
      keys: isEmpty ? [""] : this.keys,
      types: isEmpty ? ["string"] : types,
      array,
      nulls,
      decimal,
      tags: this.caster ? true : tags,
    };
    this.writer = new Writer("json", this.settled);
    return this.writer;
  }

  private refuse(row: Batch, field: number): void {
    const { types, decimal, nulls, onError } = this.options;
    const fault = valueFault({
      text: row.toRows()[0]?.[field - 1] ?? "",
      column: this.keys[field - 1] as string,
      type: this.settled?.types[field - 1]?.replace("guessed ", "") as BadValue["type"],
      guessed: types === "auto",
      decimal,
      nulls,
    });
    const error = new ParseError({ ...fault, ...row.placeOf(0), field });
    if (!onError) throw error;
    onError(error);
  }
}

function asGuessed(type: "string" | "number" | "boolean"): JsonType {
  return type === "number" ? "guessed number" : type;
}
