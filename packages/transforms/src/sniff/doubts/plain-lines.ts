import { decodeSample } from "../sample/encoding.js";
import { isValue } from "../sample/kinds.js";
import type { ParsedAs } from "./doubt.js";

const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;
const QUOTE = 0x22;
const BACKSLASH = 0x5c;

/** A row with no more filled cells than this, in a wider table, may be a note or a label. */
const FEW_CELLS = 3;

/**
 * Walks a growing input while it is so plainly a table that no doubt needs looking for: names, and below them
 * even rows, one to a line, of which all or none have numbers. Most files are, and this makes no rows of them.
 */
export class PlainLines {
  /** False from the first line that is not plain on. */
  holds: boolean;
  /** How many plain lines it has passed, below those that are skipped. */
  count: number;
  /** The offset just past the last of them. */
  lineStart = 0;
  private readonly mark: number;
  private width = 0;
  /** A bit for each column that has a number in the first row of data. */
  private firstNumbers = 0;
  /** A bit for each column that has anything else there. */
  private firstTexts = 0;

  constructor(private readonly parsedAs: ParsedAs) {
    const { separator, quote, encoding, skipLines } = parsedAs;
    this.mark = separator.charCodeAt(0);
    this.count = -skipLines;
    this.holds =
      separator.length === 1 && this.mark < 0x80 && (!quote || quote === '"') && encoding === "utf-8";
  }

  /** Passes whole lines until it has `most`. Once the input has `ended`, the last needs no line end. */
  pass(bytes: Uint8Array, most: number, ended: boolean): void {
    let at = this.lineStart;
    if (at === 0 && bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) at = 3;
    while (this.holds && this.count < most) {
      if (bytes[at] === LF && bytes[at - 1] === CR) at++;
      if (at >= bytes.length) return;
      const end = this.count < 0 ? endOfLine(bytes, at) : this.passRow(bytes, at, ended);
      if (!this.holds || (end >= bytes.length && !ended)) return;
      this.count++;
      at = end + 1;
      this.lineStart = at;
    }
  }

  /** Returns where the row ends. A row that more bytes may continue is not judged. */
  private passRow(bytes: Uint8Array, start: number, ended: boolean): number {
    const { mark, count } = this;
    const { length } = bytes;
    let cells = 0;
    let filled = 0;
    let numbers = 0;
    let texts = 0;
    let isOdd = false;
    let at = start - 1;
    do {
      const isQuoted = ++at < length && bytes[at] === QUOTE;
      const first = isQuoted ? at + 1 : at;
      at = isQuoted ? endOfQuoted(bytes, first) : endOfBare(bytes, first, mark);
      if (at > first) {
        const code = bytes[first] as number;
        filled++;
        // `m3` in the first row of data may be a unit.
        const isUnit = count === 1 && code >= 0x61 && code <= 0x7a && at - first < 7;
        if (!isUnit && isNumeric(code, bytes[at - 1] as number)) numbers |= 1 << cells;
        else if (count === 1) texts |= 1 << cells;
        if (code === SPACE) isOdd ||= count < 2 || bytes.subarray(first, at).includes(QUOTE);
        isOdd ||= bytes[at - 1] === BACKSLASH || code === BACKSLASH;
      }
      if (isQuoted) {
        isOdd ||= !this.parsedAs.quote || at >= length || bytes[at] !== QUOTE;
        if (at < length && bytes[at] === QUOTE) at++;
      }
      cells++;
    } while (at < length && bytes[at] === mark);
    if (at >= length && !ended) return at;

    if (isOdd || (at < length && bytes[at] !== LF && bytes[at] !== CR)) this.holds = false;
    else if (count === 0) this.holds = filled === cells && this.takeNames(bytes.subarray(start, at), cells);
    else if (count === 1) {
      this.firstNumbers = numbers;
      this.firstTexts = texts;
      const isFull = filled === cells || filled > FEW_CELLS || (numbers & 1) === 1;
      this.holds = cells === this.width && isFull && filled > 1;
    } else this.holds = cells === this.width && this.isLikeFirst(filled, numbers);
    return at;
  }

  private takeNames(line: Uint8Array, width: number): boolean {
    this.width = width;
    const names = decodeSample(line, "utf-8").replaceAll('"', "").split(this.parsedAs.separator);
    return width > 1 && names.every((name, column) => name !== names[column + 1] && !isValue(name));
  }

  /** Units lack the numbers of the row below them, a later header has none, and a footer has text at its left. */
  private isLikeFirst(filled: number, numbers: number): boolean {
    const { firstNumbers } = this;
    if ((numbers === 0) !== (firstNumbers === 0) || (this.count === 2 && numbers & this.firstTexts))
      return false;
    return filled > 1 && ((numbers ^ firstNumbers) & 1) === 0;
  }
}

function endOfLine(bytes: Uint8Array, from: number): number {
  return endOfBare(bytes, from, LF);
}

function endOfBare(bytes: Uint8Array, from: number, mark: number): number {
  let at = from;
  for (const { length } = bytes; at < length; at++) {
    const code = bytes[at] as number;
    if (code === mark || (code <= CR && (code === LF || code === CR))) break;
  }
  return at;
}

/** Stops at the closing quote, or at a line end before it. */
function endOfQuoted(bytes: Uint8Array, from: number): number {
  let at = endOfBare(bytes, from, QUOTE);
  while (at + 1 < bytes.length && bytes[at] === QUOTE && bytes[at + 1] === QUOTE)
    at = endOfBare(bytes, at + 2, QUOTE);
  return at;
}

/** Whether a cell with these ends may be a number or a date: `-1.5`, `$4`, `Jan 5`, `20 %`, but not `5s`. */
function isNumeric(first: number, last: number): boolean {
  return isDigit(last) || (isDigit(first) && (last < 0x61 || last > 0x7a));
}

function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}
