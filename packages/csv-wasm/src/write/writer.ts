import { FIELD_END, NO_FIELDS, ROW_END } from "../../assembly/contract.js";
import { WriteError } from "../errors.js";
import { Machine, Region } from "../machine.js";
import { aBoolean, aListOf, checkOptions, type Rule } from "../options/check.js";
import type { TabularFormat } from "../options/syntax.js";
import { type WriterOptions, type WriteSettings, writeRules, writeSettings } from "../options/writer.js";
import { encodeUtf8, putText, UTF8_BOM } from "../utf8.js";
import { DelimitedEncoder } from "./delimited-encoder.js";
import type { CellEncoder } from "./encoder.js";
import { JsonEncoder } from "./json-encoder.js";
import { LazyRowEncoder } from "./lazyrow-encoder.js";
import { SelectingEncoder } from "./selecting-encoder.js";

const select = aListOf("indexes", (item) => typeof item === "number" && item >>> 0 === item);
const rules = new Map<string, Record<string, Rule>>([
  ...Object.entries(writeRules).map(([format, own]) => [format, { ...own, select }] as const),
  ["json", { select, array: aBoolean, keys: aListOf("strings", (item) => typeof item === "string") }],
]);

/** Turns rows into the bytes of one output. Rows are gathered until `flush`. */
export class Writer {
  /** How many rows have been taken. */
  rowCount = 0;
  /** How many bytes of rows wait for `flush`. */
  pendingBytes = 0;
  private readonly settings: WriteSettings;
  private readonly cells = new Region();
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
    this.needsBom = options.bom === true;
  }

  /**
   * Takes a row. A value that is not a string goes through `toText`. Throws a `WriteError`, and takes
   * nothing, for text that UTF-8 cannot hold.
   */
  writeRow(fields: readonly unknown[], toText: (value: unknown, index: number) => string = String): void {
    const machine = this.machine ?? this.open();
    const { cells } = this;
    let length = this.pendingBytes;
    for (let index = 0; index < fields.length; index++) {
      const value = fields[index];
      const text = typeof value === "string" ? value : toText(value, index);
      const start = machine.reserve(cells, length + text.length * 3 + 1, true);
      const end = putText(machine.bytes, start + length, text);
      if (end < 0) throw this.brokenText(index);
      machine.bytes[end] = FIELD_END;
      length = end + 1 - start;
    }
    if (fields.length === 0) {
      const start = machine.reserve(cells, length + 2, true);
      machine.bytes[start + length] = NO_FIELDS;
      length += 2;
    }
    machine.bytes[cells.at + length - 1] = ROW_END;
    this.pendingBytes = length;
    this.rowCount++;
  }

  /** Takes `rowCount` whole rows from the `cells` of a `Batch` or `Table`, without decoding them. */
  writeCells(cells: Uint8Array, rowCount: number): void {
    if (cells.length > 0 && cells[cells.length - 1] !== ROW_END)
      throw new TypeError("writeCells takes whole rows.");
    const machine = this.machine ?? this.open();
    const start = machine.reserve(this.cells, this.pendingBytes + cells.length, true);
    machine.bytes.set(cells, start + this.pendingBytes);
    this.pendingBytes += cells.length;
    this.rowCount += rowCount;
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
    if (this.pendingBytes === 0) return;
    const cells = { at: this.cells.at, length: this.pendingBytes, rowsBefore: this.flushedRows };
    this.pendingBytes = 0;
    this.flushedRows = this.rowCount;
    for (const bytes of this.encoder.encode(cells)) {
      yield bytes;
      if (this.closed) return;
    }
  }

  /** Flushes, gives the bytes that close the output, and closes the writer. */
  *end(): Generator<Uint8Array> {
    try {
      yield* this.flush();
      if (this.options.array) yield encodeUtf8(this.rowCount === 0 ? "[]\n" : "\n]\n");
    } finally {
      this.close();
    }
  }

  /** Frees the WebAssembly instance for another stream. Rows not yet flushed are dropped. */
  close(): void {
    this.closed = true;
    this.pendingBytes = 0;
    this.machine?.release();
    this.machine = undefined;
  }

  private open(): Machine {
    if (this.closed) throw new TypeError("This writer is closed. Create a new one for each output.");
    const { format, options } = this;
    const machine = Machine.acquire();
    if (format === "json")
      this.encoder = new JsonEncoder(machine, options.keys ?? [], options.array === true);
    else if (format === "lazyrow") this.encoder = new LazyRowEncoder(machine);
    else this.encoder = new DelimitedEncoder(machine, format, options, this.settings);
    if (options.select) this.encoder = new SelectingEncoder(machine, options.select, this.encoder);
    this.machine = machine;
    return machine;
  }

  private brokenText(index: number): WriteError {
    return new WriteError({
      code: "invalid-text",
      problem: "UTF-8 cannot hold the half of a surrogate pair",
      advice: "Cut strings between characters, or mend them with toWellFormed().",
      row: this.rowCount + 1,
      field: index + 1,
    });
  }
}
