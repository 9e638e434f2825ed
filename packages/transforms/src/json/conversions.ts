import type { ParseError } from "@procflow/csv-wasm";
import { aBoolean, aFunction, anInteger, checkOptions } from "@procflow/csv-wasm/options";
import { type Decoder, decodeWith, encodeWith, type Transformer } from "@procflow/iter/engine";
import { ArraySplitter } from "./array-splitter.js";
import { DetectingSplitter } from "./detecting-splitter.js";
import { notARow, type Place, unknownKey } from "./errors.js";
import { JsonEncoder } from "./json-encoder.js";
import { LineSplitter } from "./line-splitter.js";
import { compact, Members } from "./members.js";
import { ValueDecoder, type ValueHandler } from "./value-decoder.js";

// These readers work on the text of each value, so digits and the order of keys stay as typed.

export interface JsonInputOptions {
  /** True for one top-level array and false for JSON Lines. By default the start of the input decides. */
  array?: boolean | undefined;
  maxRowBytes?: number | undefined;
  onError?: ((error: ParseError) => void) | undefined;
}

/**
 * Reads objects as a header and rows, and arrays as rows. The header is `columns`, else the first object's
 * keys. Fails with a ParseError for another key, and for a value of another kind.
 */
export function jsonToTable(
  options: JsonInputOptions & { columns?: readonly string[] | undefined } = {},
): Transformer<Uint8Array, string[]> {
  return decodeWith((): Decoder<Uint8Array, string[]> => {
    const table = new TableBuilder(options.columns);
    const values = readValues<string[]>(options, true, (rows, _value, text, place) =>
      table.add(rows, text, place),
    );
    return {
      write: (chunk) => values.write(chunk),
      *end() {
        yield* values.end();
        yield table.takeHeader();
      },
    };
  });
}

/** Lists the keys of all objects once each, in the order first seen. Bad JSON fails with a ParseError. */
export function jsonKeys(options: JsonInputOptions = {}): Transformer<Uint8Array, string> {
  checkOptions("jsonKeys", options, { array: aBoolean, maxRowBytes: anInteger(1, true), onError: aFunction });
  return decodeWith(() => {
    const seen = new Set<string>();
    return readValues<string>(options, true, (keys, value, text) => {
      if (typeof value !== "object" || value === null || Array.isArray(value)) return;
      if (Object.keys(value).every((key) => seen.has(key))) return;
      for (const members = new Members(text); members.next(); seen.add(members.key)) {
        if (!seen.has(members.key)) keys.push(members.key);
      }
    });
  });
}

/** Checks JSON and writes it compactly, as lines or with `outputArray` as one array. Fails with a ParseError. */
export function jsonToJson(
  options: JsonInputOptions & { outputArray?: boolean | undefined } = {},
): Transformer<Uint8Array, Uint8Array> {
  const read = decodeWith(() =>
    readValues<string>(options, false, (texts, _value, text) => texts.push(text)),
  );
  const write = encodeWith(() => new JsonEncoder(options.outputArray ?? false, compact));
  return (source) => write(read(source));
}

function readValues<U>(
  options: JsonInputOptions,
  wantsRows: boolean,
  handle: ValueHandler<U>,
): ValueDecoder<U> {
  const { array, maxRowBytes, onError } = options;
  const Splitter = array === undefined ? DetectingSplitter : array ? ArraySplitter : LineSplitter;
  return new ValueDecoder(new Splitter(maxRowBytes, wantsRows), handle, onError);
}

class TableBuilder {
  private columns: readonly string[] = [];
  private indexes = new Map<string, number>();
  private headerPending = false;
  private readonly columnsGiven: boolean;
  private kind: "object" | "array" | undefined = undefined;

  constructor(columns: readonly string[] = []) {
    this.columnsGiven = columns.length > 0;
    this.setColumns(columns);
  }

  add(rows: string[][], text: string, place: Place): void {
    const members = new Members(text);
    const { kind } = members;
    if (kind === "scalar") throw notARow("A JSON value is neither an object nor an array", place);
    if (this.kind === undefined && kind === "object" && !this.columnsGiven) this.setColumns(keysOf(text));
    this.kind ??= kind;
    if (kind !== this.kind) throw notARow(`A JSON ${kind} follows ${this.kind}s`, place);
    const row = kind === "object" ? this.readObject(members, place) : readArray(members);
    if (this.headerPending) rows.push(...this.takeHeader());
    if (row.length > 0) rows.push(row);
  }

  /** The header, unless there is none or it has gone out. */
  takeHeader(): string[][] {
    const header = this.headerPending ? [[...this.columns]] : [];
    this.headerPending = false;
    return header;
  }

  private setColumns(columns: readonly string[]): void {
    this.columns = columns;
    this.indexes = new Map(columns.map((name, index) => [name, index]));
    this.headerPending = columns.length > 0;
  }

  private readObject(members: Members, place: Place): string[] {
    const { columns } = this;
    const row = new Array<string>(columns.length).fill("");
    // Keys mostly come in the header's order, and comparing is cheaper than hashing.
    for (let expected = 0; members.next(); expected++) {
      const { key } = members;
      const index = key === columns[expected] ? expected : this.indexes.get(key);
      if (index === undefined) throw unknownKey(key, this.columnsGiven, place);
      row[index] = members.field();
    }
    return row;
  }
}

function keysOf(text: string): string[] {
  const keys = new Set<string>();
  for (const members = new Members(text); members.next(); ) keys.add(members.key);
  return [...keys];
}

function readArray(members: Members): string[] {
  const row: string[] = [];
  while (members.next()) row.push(members.field());
  return row;
}
