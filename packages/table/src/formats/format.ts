import type { ParseError } from "@procflow/csv-wasm";
import type { Spill } from "@procflow/csv-wasm/cells";
import type { Notation } from "@procflow/csv-wasm/values";
import type { Format } from "@procflow/transforms";
import type { Tell } from "@procflow/transforms/internal";
import type { OpenTable, TableWriter } from "@procflow/transforms/table";
import type { Rows } from "../plan/rows.js";
import type { Shape } from "../plan/shape.js";

/** The name of a format. `markdown` can only be written. */
export type FormatName = Format | "parquet" | "xlsx" | "markdown";

/** All that the package knows of one file format. `read` and `write` load their libraries when they are called. */
export interface TableFormat {
  readonly name: string;
  /** Without their dots. The first is the usual one. */
  readonly extensions: readonly string[];
  /** A few words for help texts. */
  readonly summary: string;
  /** Whether transforms reads and writes it, as a stream. */
  readonly isText?: boolean;
  /** Whether it needs a name for each column. A text format without this need takes a header as one more row. */
  readonly needsNames?: boolean;
  /** Whether it holds any value, so that from this format to itself values are copied without being made rows. */
  readonly copiesValues?: boolean;
  /** Whether a row's place in such a file is best told by its line. */
  readonly hasLines?: boolean;
  /** Whether a reader can start at any line end, so that threads can share a file. */
  readonly splitsAtLines?: boolean;
  /** The extension for an output with these options, where it is not the first. */
  extensionFor?(options: FormatOptions): string;
  /** Whether the output is not text, and so must not go to a terminal. */
  readonly isBinary?: boolean;
  /** The format that rows from such a file are written in when none is named. By default it is this one. */
  readonly writtenAs?: string;
  /** Whether an output with these options holds more than text, so that a reader should tag its cells. */
  keepsKinds?(options: FormatOptions): boolean;
  /** The bytes that such a file starts with, as Latin-1 text. */
  readonly signature?: string;
  /** Tells the format from others that have the same signature, as xlsx from any other zip archive. */
  recognise?(file: SeekableFile): Promise<boolean>;
  /** Opens a format that has to seek. The text formats have none, as one streaming reader serves them all. */
  read?(file: SeekableFile, options: FormatOptions, services: FormatServices): Promise<RowReader>;
  write(shape: Shape, options: FormatOptions, services: FormatServices): Promise<RowWriter>;
}

/** Bytes that can be read in any order. Input that cannot seek is spooled first. */
export interface SeekableFile {
  readonly size: number;
  /** A copy of the bytes from `from` up to `to`. */
  slice(from: number, to: number): Promise<Uint8Array>;
}

/** The options of `readTable` or `writeTable`, already checked. */
export interface FormatOptions {
  readonly onError?: ((error: ParseError) => void) | undefined;
  readonly [option: string]: unknown;
}

/** What a reader or a writer may ask of its surroundings. */
export interface FormatServices {
  readonly tell: Tell;
  /** For a writer that guesses types: how the input writes its numbers and nulls. */
  readonly notation?: Notation | undefined;
  /** Room for what does not fit in memory: a temporary file where there is a disk. It is freed when the pass ends. */
  createSpill(): Spill;
}

/** A file whose columns are known. Its rows can be read once. */
export interface RowReader {
  readonly shape: Shape;
  /** The streaming reader behind a text format, whose file threads can share. */
  readonly text?: OpenTable;
  /**
   * Asks that later rows hold only these columns, in this order. Returns false if rows stay whole.
   * With no columns, the caller only counts the rows and does not look at their cells.
   */
  narrow(columns: readonly number[]): boolean;
  /** The rows, in a part for each wait. A batch is valid until the next is asked for. */
  parts(): AsyncIterable<Iterable<Rows>>;
  /** Called however the pass ends, and perhaps more than once. */
  close(): Promise<void>;
}

/** Turns rows into the bytes of one output. Each view is valid until the next is asked for. */
export interface RowWriter {
  /** The writer of a text format, whose output threads can continue. */
  readonly text?: Pick<TableWriter, "twin" | "position" | "skip">;
  /** What follows from the columns alone, such as a header. */
  start(): Iterable<Uint8Array>;
  /** A row may have fewer cells than there are columns. */
  write(rows: Rows): Iterable<Uint8Array>;
  /** Rows that it has held back, and that should still go out before a fault in the input is reported. */
  flush?(): Iterable<Uint8Array>;
  end(): Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
  /** Called however the pass ends. */
  close(): void;
}
