import {
  type Batch,
  type Narrowing,
  type ParseError,
  Parser,
  type ParserOptions,
  type TabularFormat,
} from "@procflow/csv-wasm";
import { JsonParser } from "@procflow/csv-wasm/json";
import { FORMATS, type Format } from "../formats/text-formats.js";
import type { Push } from "../push.js";
import { locateFault, RecentRows } from "./bad-rows.js";
import type { FaultDetails, ReadContext } from "./context.js";
import { withDialect } from "./dialect.js";
import { EmptyRowFilter } from "./empty-rows.js";
import { Footer } from "./footer.js";
import { type Head, namesOf, refuseNamelessHeader } from "./head.js";
import { Inspector } from "./inspector.js";
import { doubtArrayAsHeader, jsonOptionsOf } from "./json.js";
import { headerRowsOf, isKeyed, type OpenOptions, parserOptionsOf } from "./options.js";

/** How to read a table as cells. */
export interface CellOptions extends OpenOptions {
  /** Hears of each JSON object that is left out for a key that the first one lacks, which is then no fault. */
  onLateKey?: (() => void) | undefined;
}

/** Given once, in place of a batch, as soon as the head is known. */
export type HeadMark = undefined;

/** Reads bytes of a known format as a head, and batches of the rows between the header and the footer. */
export class CellReader implements Push<Uint8Array, Batch | HeadMark> {
  /** Set before the first batch, and at the latest by `end`. */
  head: Head | undefined = undefined;
  private readonly input: Push<Uint8Array, Batch>;
  private readonly footer: Footer | undefined;
  private readonly emptyRows: EmptyRowFilter | undefined;
  private readonly recent = new RecentRows();
  private isNarrowed = false;
  private readonly firstRows: string[][] = [];
  private parser: Parser | JsonParser | undefined = undefined;
  private parserOptions: ParserOptions | undefined = undefined;
  private inspector: Inspector | undefined = undefined;
  private rowsSeen = 0;
  private line = 1;

  constructor(
    private readonly format: Format,
    private readonly options: CellOptions,
    private readonly context: ReadContext,
  ) {
    const { skipFooter, strict, sniff = !strict } = options;
    this.footer = skipFooter ? new Footer(skipFooter, (fault) => this.refuse(fault)) : undefined;
    this.emptyRows = options.skipEmptyRows ? new EmptyRowFilter() : undefined;
    context.describeFault = (fault) => this.describe(fault);
    if (format === "json") this.input = this.openJson();
    else if (sniff && FORMATS[format].isDelimited)
      this.input = withDialect(format, options, context.tell, (...guess) =>
        this.openParser(format, ...guess),
      );
    else this.input = this.openParser(format, {});
  }

  write(chunk: Uint8Array): Iterable<Batch | HeadMark> {
    return this.read(() => this.input.write(chunk));
  }

  *end(): Generator<Batch | HeadMark> {
    yield* this.read(() => this.input.end());
    if (!this.head) yield this.settleHead();
    this.inspector?.finish();
    this.inspector?.seeEnd(this.parser as Parser);
  }

  close(): void {
    this.parser?.close();
    this.recent.see(undefined);
    this.footer?.close();
    this.emptyRows?.close();
    try {
      // One who stops early has seen rows too, and should hear the doubts about them.
      this.inspector?.finish(false);
    } catch {
      // `onNotice` threw to end a pass that has ended already.
    }
  }

  /** Spares the parser what is not needed. Returns false if batches stay whole. Call it before the first. */
  narrow(narrowing: Narrowing): boolean {
    const { parser, head } = this;
    if (!(parser instanceof Parser) || !head?.headerRows || this.dropsRows) return false;
    parser.narrow(narrowing);
    this.isNarrowed = narrowing.select !== undefined || narrowing.countOnly === true;
    return true;
  }

  /** The parser of a tabular format, for a caller that reads parts of the input elsewhere. */
  get tabularParser(): Pick<Parser, "position" | "skip"> | undefined {
    const { parser, inspector } = this;
    if (!(parser instanceof Parser)) return undefined;
    return {
      get position() {
        return parser.position;
      },
      skip(done) {
        parser.skip(done);
        inspector?.skip();
      },
    };
  }

  /** Keeps copies of the first `count` rows, for the errors of a step that holds them back. */
  keepFirstRows(count: number): void {
    this.recent.keepsFirst = count;
  }

  /** Whether it leaves out rows that the parser gives. */
  get dropsRows(): boolean {
    return this.footer !== undefined || this.emptyRows !== undefined;
  }

  /** Whether the rows are JSON arrays. Known with the head. */
  get hasArrayRows(): boolean {
    return this.parser instanceof JsonParser && !this.parser.hasHeader;
  }

  private openParser(format: TabularFormat, guessed: ParserOptions, sampled = 0): Push<Uint8Array, Batch> {
    const { options, context } = this;
    const settled = Object.assign(parserOptionsOf(format, options), guessed);
    const inspector = new Inspector(format, settled, sampled, options, context);
    const own = Object.assign({}, settled);
    own.headRows = headerRowsOf(options) || undefined;
    own.onError = this.faultHandler();
    own.onSurplus = (place) => inspector.seeSurplus(place);
    if (FORMATS[format].isDelimited) {
      own.decodedFrom = context.decodedFrom;
      own.onRepair = (repair) => {
        options.onRepair?.(repair);
        inspector.tellRepair(repair);
      };
    }
    const parser = new Parser(format, own);
    [this.parser, this.parserOptions, this.inspector] = [parser, settled, inspector];
    return {
      write(chunk) {
        inspector.write(chunk);
        return parser.push(chunk);
      },
      end() {
        inspector.finish();
        return parser.end();
      },
    };
  }

  private openJson(): Push<Uint8Array, Batch> {
    const { options } = this;
    const parser = new JsonParser({
      ...jsonOptionsOf(options, this.context),
      columns: options.columns,
      tags: options.tags,
      maxFields: options.maxFields,
      fieldsPerRecord: options.fieldsPerRecord ?? (options.strict ? 0 : undefined),
      onError: this.faultHandler(),
    });
    this.parser = parser;
    return { write: (chunk) => parser.push(chunk), end: () => parser.end() };
  }

  private *read(parse: () => Iterable<Batch>): Generator<Batch | HeadMark> {
    const { footer, emptyRows } = this;
    try {
      for (const parsed of parse()) {
        const data = this.head ? parsed : yield* this.takeHead(parsed);
        const batch = data && emptyRows ? emptyRows.take(data) : data;
        if (batch) yield* this.give(footer ? footer.take(batch) : [batch]);
      }
      if (footer) yield* this.give(footer.release());
    } catch (error) {
      throw this.context.explain(error);
    }
  }

  private *give(batches: Iterable<Batch>): Generator<Batch> {
    try {
      for (const batch of batches) {
        this.recent.see(this.isNarrowed ? undefined : batch);
        yield batch;
        this.recent.see(undefined);
      }
    } finally {
      this.recent.see(undefined);
    }
  }

  private get headerRows(): number {
    return this.parser instanceof JsonParser && this.parser.hasHeader ? 1 : headerRowsOf(this.options);
  }

  /** Returns what is left of the batch for data. */
  private *takeHead(batch: Batch): Generator<HeadMark, Batch | undefined> {
    const taken = Math.min(this.headerRows - this.rowsSeen, batch.rowCount);
    if (this.options.names !== false) this.firstRows.push(...batch.slice(0, taken || 1).toRows());
    if (this.rowsSeen === 0 && taken > 0) this.line = batch.placeOf(0).line;
    if (this.rowsSeen === 0 && taken > 0 && this.hasArrayRows)
      doubtArrayAsHeader(batch, this.options, this.context);
    this.rowsSeen += taken;
    if (this.rowsSeen === this.headerRows) yield this.settleHead();
    if (taken === batch.rowCount) return undefined;
    return taken === 0 ? batch : batch.slice(taken);
  }

  private settleHead(): HeadMark {
    const { format, parserOptions, headerRows, line } = this;
    const { columns, maxFields } = this.options;
    if (headerRows > 0 && isKeyed(this.options) && !columns && maxFields === undefined)
      refuseNamelessHeader(this.firstRows.at(-1) ?? [], line);
    const names = namesOf(this.firstRows, headerRows > 0, columns);
    this.head = { format, parserOptions, headerRows, line, ...names };
    this.inspector?.seeHead(this.head);
  }

  /** What this reader can add to a fault: the advice that fits the input, the column and the row's fields. */
  private describe(fault: ParseError): FaultDetails {
    const keys = this.head && (this.head.header || isKeyed(this.options)) ? this.head.keys : [];
    return { advice: this.inspector?.adviseOn(fault), ...locateFault(fault, this.format, keys, this.recent) };
  }

  private faultHandler(): ((fault: ParseError) => void) | undefined {
    const { footer, options } = this;
    if (!footer && !options.onError && !(options.onLateKey && this.format === "json")) return undefined;
    return (fault) => {
      const isAboveData = !this.head && this.format !== "json" && this.headerRows > 0;
      // Without its header, a row of data would give the names. A row of another width may be a title.
      if (isAboveData && fault.code !== "field-count") throw fault;
      if (footer && !isAboveData) footer.holdFault(fault);
      else this.refuse(fault);
    };
  }

  private refuse(fault: ParseError): void {
    const { onError, onLateKey, columns } = this.options;
    if (fault.code === "unknown-key" && onLateKey && !columns) onLateKey();
    else if (onError) onError(fault);
    else throw fault;
  }
}
