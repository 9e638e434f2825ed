import { allocate } from "#platform";
import { Machine } from "../machine.js";
import { aBoolean, aResume, aSelection, checkOptions, type Rule } from "../options/check.js";
import { hasNulls, type TabularFormat } from "../options/syntax.js";
import { type WriterOptions, type WriteSettings, writeRules, writeSettings } from "../options/writer.js";
import { encodeUtf8, UTF8_BOM } from "../utf8.js";
import { DelimitedEncoder } from "./delimited-encoder.js";
import type { CellEncoder } from "./encoder.js";
import { JsonEncoder, jsonRules } from "./json-encoder.js";
import { LazyRowEncoder } from "./lazyrow-encoder.js";
import { PendingRows } from "./pending-rows.js";
import { cellOf } from "./raw-cell.js";
import { RestylingEncoder } from "./restyling-encoder.js";
import { SelectingEncoder } from "./selecting-encoder.js";
import { UntaggingEncoder } from "./untagging-encoder.js";

const CHUNK_BYTES = 65536;

const shared = { select: aSelection, resume: aResume, tags: aBoolean };
const rules = new Map<string, Record<string, Rule>>([
  ...Object.entries(writeRules).map(([format, own]) => [format, { ...own, ...shared }] as const),
  ["json", { ...shared, ...jsonRules }],
]);

/** Turns rows into the bytes of one output. Rows are gathered until `flush`. */
export class Writer {
  private readonly settings: WriteSettings;
  /** Whether the cells may have tags: the caller's, or those that `writeValues` adds for an option's sake. */
  private readonly hasTags: boolean;
  private readonly usesComma: boolean;
  private pending: PendingRows | undefined = undefined;
  private machine: Machine | undefined = undefined;
  private encoder!: CellEncoder;
  private flushedRows = 0;
  private needsBom: boolean;
  private closed = false;

  /** Throws a TypeError for an unknown format, an unknown option or a bad value. */
  constructor(
    private readonly format: TabularFormat | "json" = "csv",
    private readonly options: WriterOptions = {},
  ) {
    const formatRules = rules.get(format);
    if (!formatRules)
      throw new TypeError(
        `Writer: the format must be one of ${[...rules.keys()].join(", ")}, but got ${format}.`,
      );
    checkOptions("Writer", options, formatRules);
    if (format === "json" && !options.keys) throw new TypeError("Writer: json needs the keys option.");
    this.settings = writeSettings(`The ${format} writer`, format === "json" ? "record" : format, options);
    this.usesComma = format !== "json" && options.decimal === ",";
    this.hasTags = Boolean(options.tags || options.dateOnly || this.usesComma || hasNulls(options.dialect));
    this.flushedRows = options.resume?.rows ?? 0;
    this.needsBom = options.bom === true && this.flushedRows === 0;
  }

  /** How many rows have been taken, with those of `resume` and `skip`. */
  get rowCount(): number {
    return this.pending?.rowCount ?? (this.closed ? 0 : this.flushedRows);
  }

  /** The `resume` with which another writer continues this output. `fields` is 0 before the first row. */
  get position(): { rows: number; fields: number } {
    const { resume, select } = this.options;
    const width = this.pending?.firstWidth;
    return { rows: this.rowCount, fields: resume?.fields ?? (width && (select?.length ?? width)) ?? 0 };
  }

  /** Counts rows that another writer has added to the output. Throws a TypeError unless all is flushed. */
  skip(rows: number): void {
    if (this.rowCount !== this.flushedRows) throw new TypeError("Writer: flush before skip.");
    this.flushedRows += rows;
    if (this.pending) this.pending.rowCount = this.flushedRows;
    if (rows > 0) this.needsBom = false;
  }

  /** Whether enough rows wait to fill a chunk, or one of them will be refused. */
  get wantsFlush(): boolean {
    return (
      this.pending !== undefined && (this.pending.size >= CHUNK_BYTES || this.pending.failure !== undefined)
    );
  }

  /**
   * Takes a row. A value that is not a string goes through `toText`; if that throws, nothing is taken.
   * With `plainNumbers`, a number may instead be written as `String` would write it, which is faster, and
   * with the `decimal` option's mark.
   */
  writeRow(
    fields: readonly unknown[],
    toText: (value: unknown, index: number) => string = String,
    plainNumbers = toText === String,
  ): void {
    if (plainNumbers && this.usesComma)
      this.writeValues(
        fields.map((value, index) =>
          typeof value === "number" || typeof value === "string" ? value : toText(value, index),
        ),
      );
    else (this.pending ?? this.open()).addRow(fields, toText, plainNumbers);
  }

  /**
   * Takes a row of JavaScript values. Null and undefined are empty, or `\N` in a dialect that has it. A `Date` is
   * its ISO text, and another object its JSON. With `tags`, JSON output keeps each value's kind. Throws a
   * `WriteError`, and takes nothing, for a value without a text, such as a function or a Map.
   */
  writeValues(values: readonly unknown[]): void {
    const pending = this.pending ?? this.open();
    if (this.hasTags) pending.addValues(values);
    else pending.addRow(values, this.toText, true);
  }

  /** Takes `rowCount` whole rows from the `cells` of a `Batch` or `Table`, without decoding them. */
  writeCells(cells: Uint8Array, rowCount: number): void {
    (this.pending ?? this.open()).addCells(cells, rowCount);
  }

  /**
   * Gives the bytes of the rows taken since the last flush, as views that are valid until the next one
   * is asked for. Throws a `WriteError` at a row that the format cannot hold, after those before it.
   */
  *flush(): Generator<Uint8Array> {
    if (this.needsBom) {
      this.needsBom = false;
      yield Uint8Array.from(UTF8_BOM);
    }
    const { pending, flushedRows } = this;
    if (!pending) return;
    const length = pending.take();
    this.flushedRows = pending.rowCount;
    if (length > 0) {
      for (const bytes of this.encoder.encode({ at: pending.cells.at, length, rowsBefore: flushedRows })) {
        yield bytes;
        if (this.closed) return;
      }
    }
    if (pending.failure) throw pending.failure;
  }

  /** As `flush`, but the bytes are copies, which stay valid. */
  *flushCopies(): Generator<Uint8Array> {
    for (const bytes of this.flush()) {
      const copy = new Uint8Array(allocate(bytes.length));
      copy.set(bytes);
      yield copy;
    }
  }

  /** Flushes, gives the bytes that close the output, and closes the writer. */
  *end(): Generator<Uint8Array> {
    try {
      yield* this.flush();
      if (this.options.array) yield encodeUtf8(this.flushedRows === 0 ? "[]\n" : "\n]\n");
    } finally {
      this.close();
    }
  }

  /** Frees the WebAssembly instance for another stream. Rows not yet flushed are dropped. */
  close(): void {
    this.closed = true;
    this.pending = undefined;
    this.machine?.release();
    this.machine = undefined;
  }

  private readonly toText = (value: unknown, index: number): string => {
    if (value === null || value === undefined) return "";
    if (typeof value === "number" || typeof value === "boolean") return String(value);
    return cellOf(value, this.rowCount + 1, index + 1).text;
  };

  private open(): PendingRows {
    if (this.closed) throw new TypeError("This writer is closed. Create a new one for each output.");
    const { format, options, hasTags, usesComma } = this;
    const machine = Machine.acquire();
    if (format === "json") this.encoder = new JsonEncoder(machine, options);
    else if (format === "lazyrow") this.encoder = new LazyRowEncoder(machine);
    else this.encoder = new DelimitedEncoder(machine, format, options, this.settings);
    if (hasTags && format !== "json")
      this.encoder = new UntaggingEncoder(machine, hasNulls(options.dialect), this.encoder);
    if (usesComma || options.dateOnly)
      this.encoder = new RestylingEncoder(machine, usesComma, options.dateOnly === true, this.encoder);
    if (options.select) this.encoder = new SelectingEncoder(machine, options.select, this.encoder);
    this.machine = machine;
    this.pending = new PendingRows(machine, this.flushedRows, hasTags && format === "json");
    return this.pending;
  }
}
