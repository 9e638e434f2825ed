import type { Batch, Narrowing, Parser } from "@procflow/csv-wasm";
import { hasNulls } from "@procflow/csv-wasm/internal";
import type { Awaitable } from "@procflow/iter/engine";
import { formatOfName } from "../formats/names.js";
import type { Chunk, Push } from "../push.js";
import type { CellOptions, CellReader, HeadMark } from "../read/cell-reader.js";
import { ReadContext } from "../read/context.js";
import { ReaderCore } from "../read/core.js";
import { PartReader } from "../read/drivers.js";
import type { Head } from "../read/head.js";
import { findKeys, type JsonSurvey } from "../read/json.js";
import type { TableSource } from "../source/source.js";
import { unpack } from "../source/unpack.js";

/** A table whose head has been read. Its rows can be read once, and a batch is valid until the next is asked for. */
export interface OpenTable extends Head {
  /** Whether the stored bytes are UTF-8 with no footer, so that `parserOptions` can read any range of them. */
  readonly isPlain: boolean;
  /** Whether the rows are JSON arrays, which `keyed` does not hold to the width of the header. */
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
  /** Returns a `ParseError` about this input with the file's name, the column and the advice that fits it. */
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
 * Opens a table: compression, encoding, format, dialect and header. JSON that can be read twice is, so that the head has
 * every key. Rejects with a `ParseError` for a fault above the first row of data. The options are not checked.
 */
export async function openTable(source: TableSource, options: CellOptions = {}): Promise<OpenTable> {
  const named = { ...options, format: options.format ?? formatOfName(source.name) };
  const context = new ReadContext(options.onNotice, source.name);
  const survey: JsonSurvey = { keys: [], hasOtherValues: false };
  const wantsKeys = source.repeatable && !options.columns;
  let opened = new TableOpener(source, named, context, wantsKeys ? survey : undefined);
  if (!(await opened.findHead())) {
    const columns = survey.keys.length > 0 ? survey.keys : undefined;
    opened = new TableOpener(source, { ...named, format: "json", columns }, context);
    await opened.findHead();
  }
  return opened.toTable(survey.hasOtherValues);
}

/** Reads a source up to its head, and then lets the caller go on. */
class TableOpener {
  private readonly core: Push<Chunk, Batch | HeadMark>;
  private readonly reader: PartReader<Batch | HeadMark>;
  private cells: CellReader | undefined = undefined;
  private isSurvey = false;
  /** The chunk in which the head was found, read up to there. */
  private rest: Iterable<Batch> = [];

  /** With a `survey`, JSON is only searched for its keys. */
  constructor(
    private readonly source: TableSource,
    private readonly options: CellOptions,
    private readonly context: ReadContext,
    survey?: JsonSurvey,
  ) {
    this.core = new ReaderCore<Batch | HeadMark>(options, context, {
      rows: (_head, cells) => {
        this.cells = cells;
        return { start: () => [undefined], take: (batch) => [batch] };
      },
      json:
        survey &&
        ((settled) => {
          this.isSurvey = true;
          return findKeys(settled, context, survey);
        }),
    });
    this.reader = new PartReader(source, this.core, context, { ...options, unpack });
  }

  /** Returns false after a pass that only looked for keys. */
  async findHead(): Promise<boolean> {
    const { reader } = this;
    try {
      while (!this.cells && !reader.ended) {
        const batches = ((await reader.next()).value as Iterable<Batch>)[Symbol.iterator]();
        // The first that comes is the head's mark, so the rows below it can still be narrowed.
        if (!batches.next().done) this.rest = { [Symbol.iterator]: () => batches };
      }
    } catch (error) {
      await this.close();
      // The second pass meets the same fault, after it has given the rows before it.
      if (!this.isSurvey) throw error;
    }
    if (this.isSurvey) await this.close();
    return !this.isSurvey;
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
      isPlain: parserOptions !== undefined && isUtf8 && !context.container && !cells.dropsRows,
      hasArrayRows: cells.hasArrayRows,
      hasOtherValues,
      hasTags:
        options.tags === true &&
        (head.format === "json" || hasNulls(parserOptions?.dialect ?? parserOptions?.escape)),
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
      explain: (error) => context.explain(error),
      close: () => this.close(),
    };
  }

  private takeOver(parser: Pick<Parser, "position" | "skip">): TakenOver {
    const { core, rest, source } = this;
    const { fed, ended } = this.reader;
    return {
      rest,
      fed,
      get position() {
        return parser.position;
      },
      skip: (done) => parser.skip(done),
      write(chunk) {
        source.onChunk?.(chunk);
        return core.write(chunk) as Iterable<Batch>;
      },
      end: () => (ended ? [] : (core.end() as Iterable<Batch>)),
    };
  }

  private async *parts(): AsyncGenerator<Iterable<Batch>> {
    try {
      yield this.rest;
      for await (const part of this.reader) yield part as Iterable<Batch>;
    } finally {
      await this.close();
    }
  }

  private async close(): Promise<void> {
    await this.reader.return();
  }
}
