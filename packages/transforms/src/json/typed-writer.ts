import { type Batch, ParseError, WriteError, Writer, type WriterOptions } from "@procflow/csv-wasm";
import { type JsonType, KindFinder } from "@procflow/csv-wasm/json";
import { oneOf, type Rules } from "@procflow/csv-wasm/options";
import { AUTO_ROWS, type BadValue, type Decimal, typeOfKinds, valueFault } from "@procflow/csv-wasm/values";
import { missingColumn } from "../objects/missing-column.js";
import { namedTypes, valueRules } from "../objects/options.js";

/** The options that give the values of JSON output their types. */
export interface TypedJsonOptions {
  /** To json: the type of each named column, or "auto" to decide from the first 1,000 rows. */
  types?:
    | "auto"
    | { readonly [column: string]: "string" | "number" | "bigint" | "boolean" | undefined }
    | undefined;
  /** With `types`: the texts that mean null in a column that is not a string; `[""]` by default. */
  nulls?: readonly string[] | undefined;
  /** With `types`: the decimal mark. The other mark, a space or an apostrophe may then group digits in threes. */
  decimal?: Decimal | undefined;
}

const aTypeName = oneOf("string", "number", "bigint", "boolean");

/** The rules of `TypedJsonOptions`. */
export const typedJsonRules: Rules<TypedJsonOptions> = {
  types: {
    expects: `"auto", or an object that gives each column ${aTypeName.expects}`,
    accepts: (value) =>
      valueRules.types.accepts(value) && [...namedTypes(value as "auto").values()].every(aTypeName.accepts),
  },
  nulls: valueRules.nulls,
  decimal: valueRules.decimal,
};

interface Options extends TypedJsonOptions {
  array?: boolean | undefined;
  /** Whether the cells may have tags. */
  tags?: boolean | undefined;
  onError?: ((error: ParseError) => void) | undefined;
  /** For "auto": the kinds of each column in the whole input, where a first pass has found them. */
  kinds?: ArrayLike<number> | undefined;
}

/**
 * Writes batches as JSON with numbers, booleans and nulls, in views that are valid until the next is asked for.
 * A value that its type refuses is a `ParseError`, after the rows before it.
 */
export class TypedJsonWriter {
  /** Undefined while "auto" has not seen enough. */
  private settled: (WriterOptions & { types: readonly JsonType[] }) | undefined = undefined;
  private writer: Writer | undefined = undefined;
  private finder: KindFinder | undefined = undefined;
  private held: { cells: Uint8Array; rowCount: number }[] = [];
  private heldRows = 0;
  private closed = false;

  /** Throws a `ParseError` for a name in `types` that is not among the keys, if there are any. */
  constructor(
    private readonly keys: readonly string[],
    private readonly options: Options,
    headerLine = 1,
  ) {
    const named = namedTypes(options.types);
    const missing = [...named.keys()].find((name) => !keys.includes(name));
    if (missing !== undefined && keys.length > 0) throw missingColumn(missing, keys, headerLine);
    if (options.types !== "auto") this.settle(keys.map((key) => (named.get(key) ?? "string") as JsonType));
    else if (options.kinds) this.settle(guessTypes(options.kinds));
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
    if (this.finder) {
      this.finder.add(batch.slice(0, AUTO_ROWS - this.heldRows).cells);
      this.heldRows += batch.rowCount;
      if (this.heldRows < AUTO_ROWS) {
        this.held.push({ cells: batch.cells.slice(), rowCount: batch.rowCount });
        return;
      }
      yield* this.flush();
    }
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
  *flush(): Generator<Uint8Array> {
    if (!this.finder) return;
    const writer = this.settle(guessTypes(this.finder.kinds));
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
    this.finder?.close();
    this.finder = undefined;
    this.writer?.close();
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
      tags,
    };
    this.writer = new Writer("json", this.settled);
    return this.writer;
  }

  private refuse(row: Batch, field: number): void {
    const { types, decimal, onError } = this.options;
    const fault = valueFault({
      text: row.toRows()[0]?.[field - 1] ?? "",
      column: this.keys[field - 1] as string,
      type: this.settled?.types[field - 1]?.replace("guessed ", "") as BadValue["type"],
      guessed: types === "auto",
      decimal,
    });
    const error = new ParseError({ ...fault, ...row.placeOf(0), field });
    if (!onError) throw error;
    onError(error);
  }
}

function guessTypes(kinds: ArrayLike<number>): JsonType[] {
  return Array.from(kinds, typeOfKinds).map((type) => (type === "number" ? "guessed number" : type));
}
