import {
  type Batch,
  Parser,
  type ParserOptions,
  type TabularFormat,
  Writer,
  type WriterOptions,
} from "@procflow/csv-wasm";
import { fitToHeader, keysOfHeader } from "../objects/header.js";
import type { Chunk } from "../rows/batch-decoder.js";
import { sniffedDecoder } from "../rows/sniffed-decoder.js";
import { type ConvertOptions, type Format, planConversion } from "./options.js";

/**
 * A conversion that the caller drives, for programs that reuse their buffers. Each method works as its
 * result is iterated, and gives views that are valid only until the next is asked for.
 */
export interface Converter {
  /** Takes the next chunk, which is not kept. */
  write(chunk: Uint8Array | string): Iterable<Uint8Array>;
  end(): Iterable<Uint8Array>;
  /** Frees the WebAssembly instances. Call it however the conversion ends. */
  close(): void;
}

/** Starts one conversion from a tabular format. It takes the options of `convert`, and fails as that does. */
export function createConverter(from: TabularFormat, to: Format, options: ConvertOptions = {}): Converter {
  const { read, write } = planConversion(from, to, options);
  const { columns, sniff } = options;
  const own = to === "json" ? fitToHeader(read, columns) : read;
  const open = (settled: ParserOptions) => new CellConverter(new Parser(from, settled), to, write, options);
  // Opened in any case, so that options which contradict each other throw here.
  const plain = open(own);
  if (!sniff) return plain;

  const keepsTitle = to !== "json" || columns !== undefined;
  const decoder = sniffedDecoder(
    "csv",
    keepsTitle ? { ...own, skipLines: own.skipLines ?? 0 } : own,
    (settled) => asDecoder(open(settled)),
  );
  return {
    write: (chunk) => flat(decoder.write(chunk)),
    end: () => flat(decoder.end()),
    close: () => decoder.close?.(),
  };
}

/** The converter as a decoder of one-item batches. `finish` sees each view. */
export function asDecoder(converter: Converter, finish = (bytes: Uint8Array) => bytes) {
  function* batches(chunks: Iterable<Uint8Array>): Generator<Uint8Array[]> {
    for (const bytes of chunks) yield [finish(bytes)];
  }
  return {
    write: (chunk: Chunk) => batches(converter.write(chunk)),
    end: () => batches(converter.end()),
    close: () => converter.close(),
  };
}

function* flat(batches: Iterable<readonly Uint8Array[]>): Generator<Uint8Array> {
  for (const batch of batches) yield* batch;
}

/** Passes cells from a parser to a writer. Only a header that names things is ever decoded. */
class CellConverter implements Converter {
  private writer: Writer;
  private atStart = true;

  constructor(
    private readonly parser: Parser,
    private readonly to: Format,
    private readonly writeOptions: WriterOptions,
    private readonly options: ConvertOptions,
  ) {
    // Replaced once the first row is known. For an empty input, this one stays.
    this.writer = this.openWriter([""], undefined);
  }

  write(chunk: Chunk): Iterable<Uint8Array> {
    return this.convert(this.parser.push(chunk));
  }

  *end(): Generator<Uint8Array> {
    yield* this.convert(this.parser.end());
    yield* this.writer.end();
  }

  close(): void {
    this.parser.close();
    this.writer.close();
  }

  private *convert(batches: Iterable<Batch>): Generator<Uint8Array> {
    for (const batch of batches) {
      if (this.atStart) this.start(batch);
      else this.writer.writeCells(batch.cells, batch.rowCount);
      yield* this.writer.flush();
    }
  }

  private start(batch: Batch): void {
    this.atStart = false;
    const { columns, select } = this.options;
    const table = batch.toTable();
    const firstRow = () => Array.from({ length: table.fieldCount(0) }, (_, field) => table.field(field));
    const keys = this.to === "json" ? keysOfHeader(columns ?? firstRow()) : [];
    this.writer = this.openWriter(keys, typeof select === "function" ? select(firstRow()) : select);
    const headerRows = this.to === "json" && !columns ? 1 : 0;
    this.writer.writeCells(
      table.cells.subarray(table.start(table.firstField(headerRows))),
      table.rowCount - headerRows,
    );
  }

  private openWriter(keys: string[], select: readonly number[] | undefined): Writer {
    const { to, writeOptions, options } = this;
    return new Writer(to, to === "json" ? { keys, array: options.array } : { ...writeOptions, select });
  }
}
