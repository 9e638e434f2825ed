import * as kernel from "../../assembly/contract.js";
import { checkOptions } from "../options/check.js";
import {
  type CsvReadOptions,
  MAX_FIELDS,
  type Narrowing,
  narrowingRules,
  type ParserOptions,
  parserRules,
  type ReadSettings,
  readRules,
  readSettings,
} from "../options/reader.js";
import type { TabularFormat } from "../options/syntax.js";
import { encodeUtf8 } from "../utf8.js";
import { BadRow } from "./bad-row.js";
import type { Batch } from "./batch.js";
import { isSkippable, reportedPlace, toParseError } from "./faults.js";
import { Padding } from "./padding.js";
import { Reader } from "./reader.js";
import { Transcoder } from "./transcoder.js";

/** The bytes, index and strings of such a batch stay in the cache. */
const BATCH_BYTES = 65536;
const EMPTY = new Uint8Array(0);

const rules = new Map(Object.entries(readRules).map(([format, own]) => [format, { ...own, ...parserRules }]));

/** How much of its input a parser is done with: up to the end of the last whole row or skipped line. */
export interface Position {
  /** Counted in UTF-8, with a byte-order mark. */
  bytes: number;
  /** Bad rows count too, as do the rows and lines of `resume`. */
  rows: number;
  lines: number;
  /** The width of the first row, or of the widest of `headRows`; 0 before it. */
  fields: number;
  /** As given, or as a `sep=` line named it. */
  separator: string;
  /** All input so far is consumed, and it ends with a line that leaves no row open. */
  atLineStart: boolean;
}

/** Parses a whole CSV text. Throws a `ParseError` for bad input. */
export function parseCsv(input: Uint8Array | string, options: CsvReadOptions = {}): string[][] {
  // Anything but options goes on as it is, for the parser to refuse.
  const isOptions = typeof options === "object" && options !== null && !Array.isArray(options);
  const own = isOptions
    ? { dropNulPadding: true, ...options, maxFields: options.maxFields ?? MAX_FIELDS }
    : options;
  const parser = new Parser("csv", own);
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
  private readonly transcoder: Transcoder | undefined;
  private readonly padding: Padding | undefined;
  private reader: Reader | undefined = undefined;
  /** Waits for the next batch, as the present one may still be in use. */
  private narrowing: Narrowing | undefined;
  private lastPosition: Position | undefined = undefined;
  /** The first half of a surrogate pair that ended a string chunk. */
  private heldText = "";
  /** A fault waits here until its row has ended, so that the error can have all of that row. */
  private waiting: { row: BadRow; report(): void } | undefined = undefined;
  private sawSurplus = false;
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
    const isText = format === "csv" || format === "tsv";
    this.transcoder = isText ? new Transcoder(options.encoding, !options.resume) : undefined;
    this.padding = isText ? new Padding(this.settings, options.dropNulPadding === true) : undefined;
    this.narrowing = options.select || options.countOnly ? options : undefined;
  }

  /** How far the parser has come. Ask once the batches of a chunk have been iterated. */
  get position(): Position {
    const { reader, options } = this;
    const { separator = this.settings.separator, resume } = options;
    if (!reader) {
      const { rows = 0, lines = 0, fields = 0 } = resume ?? {};
      return this.lastPosition ?? { bytes: 0, rows, lines, fields, separator, atLineStart: true };
    }
    const { machine } = reader;
    machine.kernels.reportPosition();
    return {
      bytes: reader.consumed + (this.transcoder?.bomLength ?? 0),
      rows: machine.report(kernel.ROWS_DONE),
      lines: machine.report(kernel.LINES_DONE),
      fields: machine.report(kernel.HEAD_FIELDS),
      separator: options.separator ?? String.fromCharCode(machine.report(kernel.SEPARATOR)),
      atLineStart:
        reader.length === 0 && (this.format === "lazyrow" || machine.report(kernel.AT_LINE_START) === 1),
    };
  }

  /** Takes the next chunk, and gives the rows that it completes. The chunk is not kept. */
  push(chunk: Uint8Array | string): Iterable<Batch> {
    return this.read(chunk, false);
  }

  /** Takes the last chunk, if any, gives the remaining rows, and closes the parser. */
  end(chunk: Uint8Array | string = EMPTY): Iterable<Batch> {
    return this.read(chunk, true);
  }

  /** Changes what is kept of each row, from the next batch on. `{}` keeps all again. */
  narrow(narrowing: Narrowing): void {
    checkOptions("narrow", narrowing, narrowingRules);
    this.narrowing = narrowing;
  }

  /** Counts whole lines as read, which another parser has dealt with. Throws unless `position.atLineStart`. */
  skip({ bytes, rows, lines }: Pick<Position, "bytes" | "rows" | "lines">): void {
    if (!this.reader || !this.position.atLineStart)
      throw new TypeError("skip: the parser must have read up to the start of a line.");
    this.reader.consumed += bytes;
    this.reader.machine.kernels.skipRows(rows, lines);
  }

  /** Frees the WebAssembly instance for another stream. Only needed to stop before the end. */
  close(): void {
    this.closed = true;
    if (!this.reader) return;
    this.lastPosition = this.position;
    this.reader.machine.release();
    this.reader = undefined;
  }

  private *read(chunk: Uint8Array | string, isLast: boolean): Generator<Batch> {
    if (this.closed) throw new TypeError("This parser has ended. Create a new one for each input.");
    const bytes = this.toBytes(chunk, isLast);
    this.reader ??= new Reader(this.format, this.settings, this.options);
    const { reader, padding } = this;
    const { batchBytes = BATCH_BYTES } = this.options;
    let mayGoOn = false;
    try {
      let offset = 0;
      do {
        const window = bytes.length > batchBytes ? bytes.subarray(offset, offset + batchBytes) : bytes;
        offset += batchBytes;
        const final = isLast && offset >= bytes.length;
        const text = this.transcoder?.toUtf8(window, final) ?? window;
        reader.append(text);
        padding?.see(text);
        let held = padding?.held ?? 0;
        // What held bytes are may depend on the rows before them, so those are read first.
        let ends = final && held === 0;
        for (let status = kernel.BATCH_FULL; status !== kernel.OK; ) {
          if (this.narrowing) reader.narrow(this.narrowing);
          this.narrowing = undefined;
          status = reader.parse(held, ends);
          // Built first, as using the batch overwrites the kernel's report.
          const goesOn = status === kernel.OK || status === kernel.BATCH_FULL;
          const tell = goesOn ? undefined : this.prepareReport(reader, status);
          if (reader.batch.rowCount > 0) {
            this.tellOfSurplus(reader);
            if (this.format !== "lazyrow") this.options.onRow?.(reader.batch.placeOf(0));
            yield reader.batch;
          }
          if (!this.closed) tell?.();
          if (this.closed) return;
          if (status === kernel.OK && final && !ends) {
            if (!padding?.isPadding(reader.unread.at(-held) as number, this.position.fields)) held = 0;
            ends = true;
            status = kernel.BATCH_FULL;
          }
        }
      } while (offset < bytes.length);
      mayGoOn = !isLast;
    } finally {
      // After a fault, or a chunk left half read, further rows would be wrong.
      if (!mayGoOn) this.close();
    }
  }

  private tellOfSurplus({ machine, batch }: Reader): void {
    const row = this.sawSurplus ? 0 : machine.report(kernel.SURPLUS_ROW);
    if (row === 0) return;
    this.sawSurplus = true;
    this.options.onSurplus?.(batch.placeOf(row - 1));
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

  private prepareReport(reader: Reader, status: number): () => void {
    const { format, settings, options } = this;
    const { onError, onRepair } = options;
    const { waiting } = this;
    if (waiting && status === kernel.BAD_ROW_ENDED) {
      this.waiting = undefined;
      waiting.row.bytes = reader.copyConsumed();
      return waiting.report;
    }
    if (status === kernel.KEPT_STRAY_QUOTE) {
      const place = reportedPlace(reader.machine);
      return () => onRepair?.({ kind: "stray-quote", ...place });
    }
    const own = this.transcoder?.encoding ?? "utf-8";
    const encoding = own === "utf-8" ? (options.decodedFrom?.() ?? own) : own;
    const { separator } = this.position;
    const row = new BadRow(format, options, separator, (own) => new Parser(format, own));
    const error = toParseError(status, reader, { format, encoding, settings, separator }, () => row.fields());
    const report = () => {
      if (!onError || !isSkippable(status)) throw error;
      onError(error);
    };
    // A row of too many fields may never end, and so is waited for only if it has to be skipped.
    const isEndless = status === kernel.TOO_MANY_FIELDS && !onError;
    const waits = isSkippable(status) && format !== "lazyrow" && !isEndless;
    if (waits) this.waiting = { row, report };
    return () => {
      // A bad row that proves too long still has its first fault reported first.
      waiting?.report();
      if (!waits) report();
    };
  }
}
