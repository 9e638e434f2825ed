import { CONSUMED, KEPT_STRAY_QUOTE, OK, PRODUCED, ROW_READ, ROWS } from "../../assembly/contract.js";
import { Machine, Region } from "../machine.js";
import { aBoolean, aFunction, checkOptions } from "../options/check.js";
import {
  type CsvReadOptions,
  type ParserOptions,
  type ReadSettings,
  readRules,
  readSettings,
} from "../options/reader.js";
import type { TabularFormat } from "../options/syntax.js";
import { encodeUtf8 } from "../utf8.js";
import { type Batch, ParsedBatch } from "./batch.js";
import { isSkippable, reportedPlace, toParseError } from "./faults.js";
import { Transcoder } from "./transcoder.js";

/** The most input that one batch comes from: its bytes, index and strings then stay in the cache. */
const WINDOW = 65536;
const EMPTY = new Uint8Array(0);

const rules = new Map(
  Object.entries(readRules).map(([format, own]) => [format, { ...own, ragged: aBoolean, onRow: aFunction }]),
);

/** Parses a whole CSV text. Throws a `ParseError` for bad input. */
export function parseCsv(input: Uint8Array | string, options?: CsvReadOptions): string[][] {
  const parser = new Parser("csv", options);
  const rows: string[][] = [];
  for (const batch of parser.end(input)) for (const row of batch.toRows()) rows.push(row);
  return rows;
}

/**
 * A push parser for one input, which may be cut anywhere. `push` and `end` do their work as their
 * batches are iterated, and throw a `ParseError` after the rows that came before the fault.
 */
export class Parser {
  private readonly settings: ReadSettings;
  private transcoder: Transcoder | undefined;
  private machine: Machine | undefined = undefined;
  private batch!: ParsedBatch;
  private readonly input = new Region();
  /** The part of `input` that the kernel has yet to consume. */
  private start = 0;
  private length = 0;
  /** The first half of a surrogate pair that ended a string chunk. */
  private heldText = "";
  private closed = false;

  /** Throws a TypeError for an unknown format, an unknown option or a bad value. */
  constructor(
    private readonly format: TabularFormat = "csv",
    private readonly options: ParserOptions = {},
  ) {
    const formatRules = rules.get(format);
    if (!formatRules)
      throw new TypeError(
        `Parser: the format must be one of ${[...rules.keys()].join(", ")}, but got ${format}.`,
      );
    checkOptions("Parser", options, formatRules);
    this.settings = readSettings(`The ${format} reader`, format, options);
    this.transcoder = format === "csv" || format === "tsv" ? new Transcoder(options.encoding) : undefined;
  }

  /** Takes the next chunk, and gives the rows that it completes. The chunk is not kept. */
  push(chunk: Uint8Array | string): Iterable<Batch> {
    return this.read(chunk, false);
  }

  /** Takes the last chunk, if any, gives the remaining rows, and closes the parser. */
  end(chunk: Uint8Array | string = EMPTY): Iterable<Batch> {
    return this.read(chunk, true);
  }

  /** Frees the WebAssembly instance for another stream. Only needed to stop before the end. */
  close(): void {
    this.closed = true;
    this.machine?.release();
    this.machine = undefined;
  }

  private *read(chunk: Uint8Array | string, isLast: boolean): Generator<Batch> {
    if (this.closed) throw new TypeError("This parser has ended. Create a new one for each input.");
    const bytes = this.toBytes(chunk, isLast);
    const machine = this.machine ?? this.open();
    let mayGoOn = false;
    try {
      let offset = 0;
      do {
        const window = bytes.length > WINDOW ? bytes.subarray(offset, offset + WINDOW) : bytes;
        offset += WINDOW;
        const final = isLast && offset >= bytes.length;
        this.append(machine, this.transcoder?.toUtf8(window, final) ?? window);
        let status: number;
        do {
          status = this.parse(machine, final);
          if (status === ROW_READ) this.options.onRow?.(reportedPlace(machine));
          // Built first, as using the batch overwrites the kernel's report.
          const tell = status === OK || status === ROW_READ ? undefined : this.prepareReport(machine, status);
          if (this.batch.rowCount > 0) yield this.batch;
          if (!this.closed) tell?.();
          if (this.closed) return;
        } while (status !== OK);
      } while (offset < bytes.length);
      mayGoOn = !isLast;
    } finally {
      // After a fault, or a chunk left half read, further rows would be wrong.
      if (!mayGoOn) this.close();
    }
  }

  private toBytes(chunk: Uint8Array | string, isLast: boolean): Uint8Array {
    if (typeof chunk === "string" || this.heldText !== "") {
      // Text is decoded already, whatever the `encoding` option says.
      if (this.transcoder) this.transcoder.encoding = "utf-8";
      const text = this.heldText + (typeof chunk === "string" ? chunk : "");
      this.heldText = !isLast && text.charCodeAt(text.length - 1) >> 10 === 0x36 ? text.slice(-1) : "";
      if (typeof chunk === "string" || chunk.length === 0)
        return encodeUtf8(text.slice(0, text.length - this.heldText.length));
    }
    if (chunk instanceof Uint8Array || Object.prototype.toString.call(chunk) === "[object Uint8Array]")
      return chunk;
    const kind = Array.isArray(chunk) ? "an array" : typeof chunk;
    throw new TypeError(`The ${this.format} reader takes chunks of bytes or text, but got ${kind}.`);
  }

  private open(): Machine {
    const machine = Machine.acquire();
    const { separator, quote, escapeMark, lf, cr, flags, fieldsPerRow, maxRowBytes, skipLines } =
      this.settings;
    const comment = this.options.comment === undefined ? EMPTY : encodeUtf8(this.options.comment);
    if (comment.length > 0) machine.bytes.set(comment, machine.kernels.commentAddress());
    machine.kernels.openReader(
      separator,
      quote,
      escapeMark,
      lf,
      cr,
      comment.length,
      flags,
      fieldsPerRow,
      maxRowBytes,
      skipLines,
    );
    this.machine = machine;
    this.batch = new ParsedBatch(machine);
    return machine;
  }

  private append(machine: Machine, bytes: Uint8Array): void {
    const { input, start, length } = this;
    if (start > 0) machine.bytes.copyWithin(input.at, input.at + start, input.at + start + length);
    this.start = 0;
    this.length += bytes.length;
    // Cells are never longer than their input, but for the end of an unterminated last row.
    machine.reserve(this.batch.region, this.length + 1, true);
    const at = machine.reserve(input, this.length, true);
    machine.bytes.set(bytes, at + length);
  }

  private parse(machine: Machine, final: boolean): number {
    const { kernels } = machine;
    const at = this.input.at + this.start;
    const read = this.format === "lazyrow" ? kernels.readLazyRows : kernels.readDelimited;
    const status = read(at, at + this.length, this.batch.region.at, final ? 1 : 0);
    const consumed = machine.report(CONSUMED);
    this.start += consumed;
    this.length -= consumed;
    this.batch.length = machine.report(PRODUCED);
    this.batch.rowCount = machine.report(ROWS);
    return status;
  }

  private prepareReport(machine: Machine, status: number): () => void {
    const { onError, onRepair } = this.options;
    if (status === KEPT_STRAY_QUOTE) {
      const place = reportedPlace(machine);
      return () => onRepair?.({ kind: "stray-quote", ...place });
    }
    const encoding = this.transcoder?.encoding ?? "utf-8";
    const error = toParseError(status, machine, {
      format: this.format,
      encoding,
      maxRowBytes: this.settings.maxRowBytes,
    });
    return () => {
      if (!onError || !isSkippable(status)) throw error;
      onError(error);
    };
  }
}
