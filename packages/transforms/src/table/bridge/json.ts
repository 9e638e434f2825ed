import { type Batch, type ParseError, Parser, Writer } from "@procflow/csv-wasm";
import { aBoolean, aFunction, readRules } from "@procflow/csv-wasm/options";
import { createSource, OPEN, type Sink, type Transformer, toSource } from "@procflow/iter/engine";
import { jsonKeys, jsonToJson, jsonToTable } from "../../json/conversions.js";
import { fromJsonToRows } from "../../json/from-json.js";

export interface JsonInputOptions {
  array?: boolean | undefined;
  path?: string | undefined;
  maxRowBytes?: number | undefined;
  onError?: ((error: ParseError) => void) | undefined;
}

export const jsonInputRules = { array: aBoolean, maxRowBytes: readRules.csv.maxRowBytes, onError: aFunction };

/** Drives a transformer that never waits. */
class Driven<T> {
  private input!: Sink<Uint8Array>;
  private items: T[] = [];
  private failure: { error: unknown } | undefined = undefined;

  constructor(step: Transformer<Uint8Array, T>) {
    const source = createSource<Uint8Array>((sink) => {
      this.input = sink;
      return { resume() {}, close: () => undefined };
    });
    const fail = (error: unknown) => {
      this.failure = { error };
    };
    toSource(step(source))
      [OPEN]({ push: (item) => this.items.push(item) > 0, end() {}, fail })
      .resume();
  }

  *push(chunk: Uint8Array): Generator<T[]> {
    for (let at = 0; at < chunk.length; at += 1 << 14) {
      this.input.push(chunk.subarray(at, at + (1 << 14)));
      yield* this.drain();
    }
  }

  *end(): Generator<T[]> {
    this.input.end();
    yield* this.drain();
  }

  close(): void {}

  private *drain(): Generator<T[]> {
    yield this.items.splice(0);
    if (this.failure) throw this.failure.error;
  }
}

const own = ({ array, maxRowBytes, onError }: JsonInputOptions) => ({ array, maxRowBytes, onError });

export class JsonKeyFinder extends Driven<string> {
  constructor(options: JsonInputOptions) {
    super(jsonKeys(own(options)));
  }
}

export class JsonValueParser extends Driven<unknown> {
  constructor(options: JsonInputOptions) {
    super(fromJsonToRows(own(options)));
  }

  placeOf(index: number): { row: number; line: number } {
    return { row: index + 1, line: index + 1 };
  }
}

export class JsonCompactor {
  private readonly driven: Driven<Uint8Array>;

  constructor(options: JsonInputOptions & { outputArray: boolean | undefined }) {
    this.driven = new Driven(jsonToJson(options));
  }

  *push(chunk: Uint8Array): Generator<Uint8Array> {
    for (const views of this.driven.push(chunk)) yield* views;
  }

  *end(): Generator<Uint8Array> {
    for (const views of this.driven.end()) yield* views;
  }

  close(): void {}
}

export class JsonParser {
  private readonly rows: Driven<string[]>;
  private readonly writer = new Writer("lazyrow");
  private readonly parser: Parser;
  private opening = "";

  constructor(
    private readonly options: JsonInputOptions & { columns?: readonly string[]; fieldsPerRecord?: number },
  ) {
    this.rows = new Driven(jsonToTable(options));
    this.parser = new Parser("lazyrow", { fieldsPerRecord: options.fieldsPerRecord });
  }

  get hasHeader(): boolean {
    const { columns, array } = this.options;
    return columns !== undefined || (array === false ? /^\{/ : /^\[?\{/).test(this.opening);
  }

  push(chunk: Uint8Array): Iterable<Batch> {
    if (this.opening.length < 2)
      this.opening += new TextDecoder().decode(chunk.subarray(0, 4096)).replace(/[^!-~]/g, "");
    return this.toBatches(this.rows.push(chunk));
  }

  end(): Iterable<Batch> {
    return this.toBatches(this.rows.end());
  }

  close(): void {
    this.writer.close();
    this.parser.close();
  }

  private *toBatches(groups: Iterable<string[][]>): Generator<Batch> {
    for (const rows of groups) {
      for (const row of rows) this.writer.writeRow(row);
      for (const bytes of this.writer.flush()) yield* this.parser.push(bytes);
    }
  }
}
