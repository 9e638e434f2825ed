import { hasNulls } from "@procflow/csv-wasm/internal";
import type { KnownDialect } from "../dialect.js";
import type { CellKind } from "./kinds.js";

/** A row of the sample, as one candidate dialect reads it. */
export interface Row {
  readonly cells: string[];
  /** Those of the cells that were not in quotes. */
  readonly bare: string[];
  /** How many physical lines lie above it. */
  readonly line: number;
  /** How many line breaks its cells hold. */
  breaks: number;
  /** Whether the sample may have ended inside it. */
  cut: boolean;
  /** How many cells have a quote where none belongs. */
  strayQuotes: number;
  /** Kept by `kindsOf` and `filledCells`, which are asked about a row many times. */
  kinds: CellKind[] | undefined;
  filled: string[] | undefined;
}

/** The separator that stands for any run of spaces and tabs. */
export const WHITESPACE = "whitespace";

const TAB = 0x09;
const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;
const BACKSLASH = 0x5c;

/** Splits text into rows, leniently, and notes what is odd about each. Leaves out blank lines and comments. */
export function scanRows(text: string, separator: string, quote: string | false, known: KnownDialect): Row[] {
  return new RowScanner(text, separator, quote, known).scan();
}

class RowScanner {
  private at = 0;
  private readonly isBlanks: boolean;
  private readonly separatorStart: number;

  constructor(
    private readonly text: string,
    private readonly separator: string,
    private readonly quote: string | false,
    private readonly known: KnownDialect,
  ) {
    this.isBlanks = separator === WHITESPACE;
    this.separatorStart = this.isBlanks ? SPACE : separator.charCodeAt(0);
  }

  scan(): Row[] {
    const { text } = this;
    const { comment } = this.known;
    const rows: Row[] = [];
    for (let line = 0; this.at < text.length; this.passLine(), line++) {
      if (comment && text.startsWith(comment, this.at)) continue;
      if (this.isBlanks) this.at = this.skipBlanks(this.at);
      if (this.endsLine(this.at)) continue;
      const row: Row = {
        cells: [],
        bare: [],
        line,
        breaks: 0,
        cut: false,
        strayQuotes: 0,
        kinds: undefined,
        filled: undefined,
      };
      do this.readCell(row);
      while (this.passSeparator());
      row.cut = this.at >= text.length;
      line += row.breaks;
      rows.push(row);
    }
    return rows;
  }

  private readCell(row: Row): void {
    const { text, quote } = this;
    const start = this.at;
    const first = this.skipPadding(start);
    if (quote && text[first] === quote) {
      if (this.readQuoted(row, first + 1, quote)) return;
      this.at = this.lastQuoteOfCell(first + 1) ?? start;
    }
    const escapes = hasNulls(this.known.dialect ?? this.known.escape);
    this.at = this.endOfBare(this.at, escapes);
    const cell = text.slice(start, this.at);
    row.cells.push(cell);
    row.bare.push(cell);
    if (escapes) row.breaks += countBreaks(cell);
    if (quote && cell.includes(quote)) row.strayQuotes++;
  }

  private endOfBare(from: number, escapes: boolean): number {
    const { text, separatorStart } = this;
    for (let at = from; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === separatorStart || code <= CR) {
        if (this.endsCell(at)) return at;
      } else if (escapes && code === BACKSLASH) at++;
    }
    return text.length;
  }

  /** Returns false, having consumed nothing, when text follows the closing quote. */
  private readQuoted(row: Row, start: number, quote: string): boolean {
    const { text } = this;
    const quoteCode = quote.charCodeAt(0);
    const escapeCode = this.known.escape === "mysql" ? BACKSLASH : (this.known.escape?.charCodeAt(0) ?? -1);
    let cell = "";
    let from = start;
    let at = start;
    let hasBreak = false;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === quoteCode ? text[at + 1] === quote : code === escapeCode) {
        cell += text.slice(from, at);
        from = ++at;
      } else if (code === quoteCode) break;
      else if (code <= CR) hasBreak = true;
    }
    const end = this.skipPadding(Math.min(at + 1, text.length));
    if (!this.endsCell(end)) return false;
    cell += text.slice(from, at);
    row.cells.push(cell);
    if (hasBreak) row.breaks += countBreaks(cell);
    this.at = end;
    return true;
  }

  /** Finds the end of a badly quoted cell without leaving its line. */
  private lastQuoteOfCell(from: number): number | undefined {
    for (let at = from; !this.endsLine(at); at++) {
      if (this.text[at] !== this.quote) continue;
      if (this.endsCell(at + 1)) return at;
      // Another cell opens here. Stopping also keeps a line of such cells linear.
      if (this.endsCell(at - (this.isBlanks ? 1 : this.separator.length))) break;
    }
    return undefined;
  }

  private passSeparator(): boolean {
    if (this.endsLine(this.at)) return false;
    this.at = this.isBlanks ? this.skipBlanks(this.at) : this.at + this.separator.length;
    return !this.isBlanks || !this.endsLine(this.at);
  }

  private passLine(): void {
    while (!this.endsLine(this.at)) this.at++;
    this.at += this.text.startsWith("\r\n", this.at) ? 2 : 1;
  }

  private skipPadding(from: number): number {
    let at = from;
    if (this.separatorStart !== SPACE) while (this.text[at] === " ") at++;
    return at;
  }

  private skipBlanks(from: number): number {
    let at = from;
    while (this.text[at] === " " || this.text[at] === "\t") at++;
    return at;
  }

  private endsCell(at: number): boolean {
    if (this.endsLine(at)) return true;
    const code = this.text.charCodeAt(at);
    if (this.isBlanks) return code === SPACE || code === TAB;
    const { separator } = this;
    return code === this.separatorStart && (separator.length === 1 || this.text.startsWith(separator, at));
  }

  private endsLine(at: number): boolean {
    if (at >= this.text.length) return true;
    const code = this.text.charCodeAt(at);
    return code === LF || code === CR;
  }
}

function countBreaks(cell: string): number {
  return cell.match(/\r\n?|\n/g)?.length ?? 0;
}
