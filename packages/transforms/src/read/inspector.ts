import type { ParseError, Parser, ParserOptions, Repair, TabularFormat } from "@procflow/csv-wasm";
import { START_BYTES } from "../formats/recognise.js";
import { FORMATS } from "../formats/text-formats.js";
import { HeldBytes } from "../held-bytes.js";
import { createNotice, type Wording } from "../notice.js";
import { keysOfHeader } from "../objects/header.js";
import type { Place } from "../objects/place.js";
import type { Doubt } from "../sniff/doubts/doubt.js";
import { EndWatch } from "../sniff/doubts/end-watch.js";
import { DoubtWatch, WIDTH_DOUBTS } from "../sniff/doubts/watch.js";
import { decodeSample } from "../sniff/sample/encoding.js";
import type { ReadContext } from "./context.js";
import type { Head } from "./head.js";
import { isAboveSuspicion, suspectFormat } from "./mistakes.js";
import { headerRowsOf, isKeyed, type OpenOptions } from "./options.js";

/** Advice spells out the keys of a table up to this wide. */
const LISTED_KEYS = 12;

/** Looks at the start of an input beside its parser, to tell of doubts and repairs and to fit advice to it. */
export class Inspector {
  private readonly watch: DoubtWatch | undefined = undefined;
  private readonly endWatch: EndWatch | undefined = undefined;
  /** Undefined once its format has been judged. */
  private start: HeldBytes | undefined;
  private keys: readonly string[] = [];
  /** The line of a header whose names had to be changed, until that is told. */
  private unfitLine: number | undefined = undefined;
  /** The first row that is wider than the header and passes all the same, until that is told. */
  private surplus: Place | undefined = undefined;

  constructor(
    private readonly format: TabularFormat,
    settled: ParserOptions,
    sampled: number,
    private readonly options: OpenOptions,
    private readonly context: ReadContext,
  ) {
    this.start = FORMATS[format].isBinary ? undefined : new HeldBytes();
    const hasHeader = headerRowsOf(options) > 0;
    // A reader of plain rows has nobody to tell, and should not pay for looking.
    if (!FORMATS[format].isDelimited || !(options.onNotice || isKeyed(options) || hasHeader)) return;
    const { separator = ",", quote = '"', encoding = "utf-8", skipLines = 0 } = settled;
    const syntax = FORMATS[format].fixedSyntax?.(settled) ?? { separator, quote };
    const parsedAs = { format, ...syntax, encoding, skipLines, hasHeader, sampled };
    this.watch = new DoubtWatch(parsedAs, options, (doubt) => this.tellDoubt(doubt));
    if (hasHeader && !options.strict && options.skipFooter === undefined)
      this.endWatch = new EndWatch(parsedAs, options);
  }

  /** Takes each chunk before the parser does. */
  write(chunk: Uint8Array): void {
    if (this.start?.length === 0 && isAboveSuspicion(chunk, this.format)) this.start = undefined;
    const { start, watch } = this;
    if (start && start.add(chunk.subarray(0, START_BYTES - start.bytes.length)).length === START_BYTES)
      this.judgeFormat();
    watch?.write(chunk);
    this.endWatch?.write(chunk);
    if (watch?.done) this.tellWaiting();
  }

  /** Tells what it knows, as no more is going to be read. It may be called again. */
  finish(isWhole = true): void {
    this.judgeFormat();
    this.watch?.end(isWhole);
    this.tellWaiting();
  }

  /** Whole lines went by unseen. */
  skip(): void {
    this.endWatch?.skip();
  }

  /** Looks for a footer, once the parser has read all of the input. */
  seeEnd(parser: Pick<Parser, "position">): void {
    if (!this.endWatch || this.watch?.hasJudgedEnd) return;
    // Rows that are split or named wrongly say nothing of their end.
    if (this.context.hasDoubted("separator", "title", "quoted-fields", "backslashes", "merged-rows")) return;
    const doubt = this.endWatch.judge(parser.position);
    if (doubt) this.tellDoubt(doubt);
  }

  seeHead({ header, keys, line }: Head): void {
    this.keys = keys;
    const isRenamed = header?.some((name, column) => name.trim() !== keys[column]);
    if (isKeyed(this.options) && !this.options.columns && isRenamed) this.unfitLine = line;
    if (this.watch?.done) this.tellWaiting();
  }

  seeSurplus(place: Place): void {
    if (!this.options.columns) this.surplus = place;
    if (this.watch?.done !== false) this.tellWaiting();
  }

  tellRepair({ kind, row, line = row, field }: Repair): void {
    const repair = `Stray quotes are kept as text, first at row ${row}, line ${line}, field ${field}. `;
    const remedy = this.watch?.remedy({ code: kind, line });
    // With a remedy, one notice says it all, and the doubt itself is then a repeat.
    if (remedy) this.context.tell(createNotice("doubt", remedy.code, line, [repair, ...wordDoubt(remedy)]));
    else
      this.context.tell(
        createNotice("repair", kind, line, [repair, { lazyQuotes: false }, " refuses them."]),
      );
  }

  /** The way out of a fault that works for this input, where that is known. */
  adviseOn(error: ParseError): Wording | undefined {
    const remedy = this.watch?.remedy(error, !this.options.onError);
    return remedy ? wordDoubt(remedy) : this.adviseOnWidth(error);
  }

  private adviseOnWidth({ code, field }: ParseError): Wording | undefined {
    const { strict, fieldsPerRecord } = this.options;
    if (code !== "field-count" || !isKeyed(this.options) || strict || (fieldsPerRecord ?? -1) >= 0)
      return undefined;
    return [...this.widening(field), ", or leave out such rows with ", { onError: undefined }, "."];
  }

  /** The ways to make the header as wide as a row of `width` fields. */
  private widening(width: number | undefined): Exclude<Wording, string> {
    const mend =
      this.format === "csv" ? "If a value holds the separator, enclose it. Else" : "Mend the row, or";
    return [`${mend} name every column with `, ...this.naming(width)];
  }

  /** The options that give `width` columns their keys, in place of any header. */
  private naming(width = 0): Exclude<Wording, string> {
    const { keys } = this;
    const headerRows = headerRowsOf(this.options);
    const length = Math.max(keys.length, width);
    if (length > LISTED_KEYS || keys.join().length > LISTED_KEYS * 10)
      return headerRows > 0 ? [{ columns: undefined }, " and ", { headerRows }] : [{ columns: undefined }];
    const columns = keysOfHeader(Array.from({ length }, (_, column) => keys[column] ?? ""));
    return [headerRows > 0 ? { columns, headerRows } : { columns }];
  }

  private tellDoubt(doubt: Doubt): void {
    this.judgeFormat();
    const kind = doubt.harmless ? "guess" : "doubt";
    if (!this.options.strict) this.context.tell(createNotice(kind, doubt.code, doubt.line, wordDoubt(doubt)));
  }

  private judgeFormat(): void {
    if (!this.start) return;
    const notice = suspectFormat(decodeSample(this.start.bytes, "utf-8"), this.format);
    this.start = undefined;
    if (notice) this.context.tell(notice);
  }

  /** These wait for the doubts, as odd names and wide rows mostly mean that the header is misread. */
  private tellWaiting(): void {
    this.tellOfNames();
    const { surplus, keys, context } = this;
    this.surplus = undefined;
    if (!surplus || context.hasDoubted(...WIDTH_DOUBTS)) return;
    const { row, line } = surplus;
    const problem = `A value lies beyond the header, first at row ${row}, line ${line}, so columns may have shifted. `;
    context.tell(createNotice("doubt", "wide-row", line, [problem, ...this.widening(keys.length + 1), "."]));
  }

  private tellOfNames(): void {
    const line = this.unfitLine;
    if (line === undefined) return;
    this.unfitLine = undefined;
    if (this.context.hasDoubted("no-header", "title", "header-rows")) return;
    const wording = [
      "Empty and repeated names in the header get numbered keys. To set others, use ",
      ...this.naming(),
      ".",
    ];
    this.context.tell(createNotice("repair", "names", line, wording));
  }
}

/** The problem, the options that settle it, and what they do. */
export function wordDoubt({ problem, fix: { format, ...fix }, effect }: Doubt): Exclude<Wording, string> {
  if (Object.keys(fix).length === 0) return [`${problem} ${effect}.`];
  const reader = format ? [", where the input is read as TSV: ", { format }] : [];
  return [`${problem} `, fix, ` ${effect}`, ...reader, "."];
}
