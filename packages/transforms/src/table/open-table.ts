import type { Batch, Narrowing, Parser } from "@procflow/csv-wasm";
import { hasNulls } from "@procflow/csv-wasm/internal";
import type { Awaitable } from "@procflow/iter/engine";
import { formatOfName } from "../formats/recognise.js";
import type { Chunk, Push } from "../push.js";
import { type CellOptions, CellReader, type HeadMark } from "../read/cell-reader.js";
import { ReadContext } from "../read/context.js";
import type { Head } from "../read/head.js";
import { findKeys, type JsonSurvey } from "../read/json.js";
import { Opening } from "../read/opening.js";
import type { TableSource } from "../source/source.js";
import { TextChunks } from "../source/text-chunks.js";

/** A table whose head has been read. Its rows can be read once, and a batch is valid until the next is asked for. */
export interface OpenTable extends Head {
  /** Whether the stored bytes are UTF-8 with no footer, so that `parserOptions` can read any range of them. */
  readonly isPlain: boolean;
  /** Whether the rows are JSON arrays, which `fit` does not hold to the width of the header. */
  readonly hasArrayRows: boolean;
  /** Whether the search of JSON for its keys met a value that is not an object. False where there was no search. */
  readonly hasOtherValues: boolean;
  /** Whether cells may start with tags: `tags` was set, and the format has values that are not text. */
  readonly hasTags: boolean;
  /** The batches of data rows, in a part for each chunk of the input. It closes the table however it ends. */
  parts(): AsyncIterable<Iterable<Batch>>;
  /** Visits each batch, until `visit` returns false. */
  // biome-ignore lint/suspicious/noConfusingVoidType: most visitors return nothing
  forEach(visit: (batch: Batch) => Awaitable<boolean | void>): Promise<void>;
  /** Spares the parser what is not needed. Returns false if batches stay whole. Call it before reading. */
  narrow(narrowing: Narrowing): boolean;
  /** For a plain table, in place of `parts`: the caller feeds the rest of the bytes, and then calls `close`. */
  takeOver(): TakenOver;
  /** Gives a `ParseError` from another parser of this input the file's name, and the advice that fits it. */
  explain<E>(error: E): E;
  /** Releases the source, and tells the doubts that were waiting for more of it. */
  close(): Promise<void>;
}

/** The reader of an open table, driven by hand. */
export interface TakenOver extends Pick<Parser, "position" | "skip"> {
  /** The batches that are left of the bytes given so far. Read them first. */
  readonly rest: Iterable<Batch>;
  /** How many bytes the reader has been given. */
  readonly fed: number;
  write(chunk: Uint8Array): Iterable<Batch>;
  end(): Iterable<Batch>;
}

/**
 * Opens a table: gzip, encoding, format, dialect and header. JSON that can be read twice is, so that the head has
 * every key. Rejects with a `ParseError` for a fault above the first row of data. The options are not checked.
 */
export async function openTable(source: TableSource, options: CellOptions = {}): Promise<OpenTable> {
  const named = { ...options, format: options.format ?? formatOfName(source.name) };
  const context = new ReadContext(options.onNotice, source.name);
  const survey: JsonSurvey = { keys: [], hasOtherValues: false };
  const wantsKeys = source.repeatable && !options.columns;
  let reading = new Reading(source, named, context, wantsKeys ? survey : undefined);
  if (!(await reading.findHead())) {
    const columns = survey.keys.length > 0 ? survey.keys : undefined;
    reading = new Reading(source, { ...named, format: "json", columns }, context);
    await reading.findHead();
  }
  return reading.toTable(survey.hasOtherValues);
}

/** One pass over the source. */
class Reading {
  private readonly content: TextChunks;
  private readonly input: Push<Chunk, Batch | HeadMark>;
  private cells: CellReader | undefined = undefined;
  private isFirstOfTwo = false;
  /** The chunk in which the head was found, read up to there. */
  private rest: Iterable<Batch> = [];
  private fed = 0;
  private ended = false;

  /** With `keys`, JSON is only searched for its keys, which are added there. */
  constructor(
    private readonly source: TableSource,
    private readonly options: CellOptions,
    private readonly context: ReadContext,
    keys?: JsonSurvey,
  ) {
    this.content = new TextChunks(source.bytes, { unpack: true, encoding: options.encoding }, context);
    this.input = new Opening(options, context, (format, settled) => {
      this.isFirstOfTwo = format === "json" && keys !== undefined;
      if (keys && this.isFirstOfTwo) return findKeys(settled, context, keys);
      this.cells = new CellReader(format, settled, context);
      return this.cells;
    });
  }

  /** Returns false after a pass that only looked for keys. */
  async findHead(): Promise<boolean> {
    try {
      while (!this.cells?.head && !this.ended) {
        const batches = (await this.nextPart())[Symbol.iterator]();
        // The first that comes is the head's mark, so the rows below it can still be narrowed.
        if (!batches.next().done) this.rest = { [Symbol.iterator]: () => batches };
      }
    } catch (error) {
      await this.close();
      // The second pass meets the same fault, after it has given the rows before it.
      if (!this.isFirstOfTwo) throw error;
    }
    if (this.isFirstOfTwo) await this.close();
    return !this.isFirstOfTwo;
  }

  toTable(hasOtherValues: boolean): OpenTable {
    const { context, options } = this;
    const cells = this.cells as CellReader;
    const head = cells.head as Head;
    const { parserOptions } = head;
    const isUtf8 =
      /^utf-?8$/i.test(parserOptions?.encoding ?? "utf-8") && !context.decodedFrom && !context.hasUtf16Mark;
    return {
      ...head,
      isPlain: parserOptions !== undefined && isUtf8 && !context.isUnpacked && !options.skipFooter,
      hasTags: options.tags === true && (head.format === "json" || hasNulls(parserOptions?.dialect)),
      hasArrayRows: cells.hasArrayRows,
      hasOtherValues,
      parts: () => this.parts(),
      forEach: async (visit) => {
        for await (const batches of this.parts()) {
          for (const batch of batches) {
            const result = visit(batch);
            if ((result instanceof Promise ? await result : result) === false) return;
          }
        }
      },
      narrow: (narrowing) => cells.narrow(narrowing),
      takeOver: () => this.takeOver(cells.tabularParser as Parser),
      explain: (error) => cells.explain(error),
      close: () => this.close(),
    };
  }

  private takeOver(parser: Pick<Parser, "position" | "skip">): TakenOver {
    const { input, rest, fed, ended, source } = this;
    return {
      rest,
      fed,
      get position() {
        return parser.position;
      },
      skip: (done) => parser.skip(done),
      write(chunk) {
        source.onChunk?.(chunk);
        return input.write(chunk) as Iterable<Batch>;
      },
      end: () => (ended ? [] : (input.end() as Iterable<Batch>)),
    };
  }

  private async *parts(): AsyncGenerator<Iterable<Batch>> {
    try {
      yield this.rest;
      while (!this.ended) yield await this.nextPart();
    } finally {
      await this.close();
    }
  }

  private async nextPart(): Promise<Iterable<Batch>> {
    const { done, value } = await this.content.next();
    this.ended = done === true;
    if (!done) this.source.onChunk?.(value);
    this.fed += done ? 0 : value.length;
    return (done ? this.input.end() : this.input.write(value)) as Iterable<Batch>;
  }

  private async close(): Promise<void> {
    this.ended = true;
    this.input.close?.();
    await this.content.return();
  }
}
