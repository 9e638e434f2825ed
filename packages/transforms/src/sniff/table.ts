import type { KnownDialect } from "./dialect.js";

/** A row of the sample, as one candidate dialect reads it. */
export interface Row {
  readonly cells: string[];
  /** Those of the cells that were not in quotes. */
  readonly bare: string[];
  /** How many physical lines lie above it. */
  readonly line: number;
  /** Whether the sample may have ended inside it. */
  cut: boolean;
  /** How many cells have a quote where none belongs. */
  strayQuotes: number;
}

/** The sample as one candidate dialect reads it, without blank lines and comments. */
export interface Table {
  readonly separator: string;
  readonly quote: string | false;
  readonly rows: readonly Row[];
  /** The commonest number of cells among rows that have several, or else 1. */
  readonly width: number;
}

const LINE_END = /\r\n?|\n/g;

/** Never fails: a wrong candidate has to show as a poor table. */
export function readTable(
  text: string,
  separator: string,
  quote: string | false,
  known: KnownDialect,
): Table {
  const rows = new RowScanner(text, separator, quote, known).scan();
  const last = rows.at(-1);
  // Half a row would count against the right separator.
  if (last?.cut && last.cells.length < (rows.at(-2)?.cells.length ?? 0)) rows.pop();
  return { separator, quote, rows, width: commonestWidth(rows) };
}

/** Whether every row has the same number of cells, two or more. */
export function isRectangle(rows: readonly Row[]): boolean {
  const width = rows[0]?.cells.length ?? 0;
  return width > 1 && rows.every((row) => row.cells.length === width);
}

export function hasStrayQuotes(rows: readonly Row[]): boolean {
  return rows.some((row) => row.strayQuotes > 0);
}

export function hasQuotedCell(row: Row): boolean {
  return row.bare.length < row.cells.length;
}

/** Where the line after the one at `from` starts. */
export function nextLine(text: string, from: number): number {
  LINE_END.lastIndex = from;
  return LINE_END.test(text) ? LINE_END.lastIndex : text.length;
}

function commonestWidth(rows: readonly Row[]): number {
  const counts = new Map<number, number>();
  let best = 1;
  for (const { cells } of rows) {
    if (cells.length === 1) continue;
    const count = (counts.get(cells.length) ?? 0) + 1;
    counts.set(cells.length, count);
    if (count >= (counts.get(best) ?? 0)) best = cells.length;
  }
  return best;
}

class RowScanner {
  private at = 0;
  private line = 0;

  constructor(
    private readonly text: string,
    private readonly separator: string,
    private readonly quote: string | false,
    private readonly known: KnownDialect,
  ) {}

  scan(): Row[] {
    const { text } = this;
    const { comment } = this.known;
    const rows: Row[] = [];
    for (; this.at < text.length; this.at = nextLine(text, this.at), this.line++) {
      if (this.endsLine(this.at) || (comment && text.startsWith(comment, this.at))) continue;
      const row: Row = { cells: [], bare: [], line: this.line, cut: false, strayQuotes: 0 };
      for (this.readCell(row); text[this.at] === this.separator; this.readCell(row)) this.at++;
      row.cut = this.at >= text.length;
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
    while (!this.endsCell(this.at)) this.at++;
    const cell = text.slice(start, this.at);
    row.cells.push(cell);
    row.bare.push(cell);
    if (quote && cell.includes(quote)) row.strayQuotes++;
  }

  /** Returns false, having consumed nothing, when text follows the closing quote. */
  private readQuoted(row: Row, start: number, quote: string): boolean {
    const { text } = this;
    let cell = "";
    let from = start;
    let at = start;
    for (; at < text.length; at++) {
      const isQuote = text[at] === quote;
      if (isQuote ? text[at + 1] === quote : text[at] === this.known.escape) {
        cell += text.slice(from, at);
        from = ++at;
      } else if (isQuote) break;
    }
    const end = this.skipPadding(Math.min(at + 1, text.length));
    if (!this.endsCell(end)) return false;
    cell += text.slice(from, at);
    row.cells.push(cell);
    this.line += cell.match(LINE_END)?.length ?? 0;
    this.at = end;
    return true;
  }

  /** Finds the end of a badly quoted cell without leaving its line. */
  private lastQuoteOfCell(from: number): number | undefined {
    for (let at = from; !this.endsLine(at); at++) {
      if (this.text[at] !== this.quote) continue;
      if (this.endsCell(at + 1)) return at;
      // Another cell opens here. Stopping also keeps a line of such cells linear.
      if (this.text[at - 1] === this.separator) break;
    }
    return undefined;
  }

  private skipPadding(from: number): number {
    let at = from;
    if (this.separator !== " ") while (this.text[at] === " ") at++;
    return at;
  }

  private endsCell(at: number): boolean {
    return this.text[at] === this.separator || this.endsLine(at);
  }

  private endsLine(at: number): boolean {
    const char = this.text[at];
    return char === "\n" || char === "\r" || char === undefined;
  }
}
