import { tooLarge } from "./errors.js";
import { utf8Length } from "./unicode-decoder.js";

/** Cuts decoded text into the texts of single values, without checking them. */
export interface Splitter {
  /** The number of the value that `next` gave last, and the line where it starts, both from 1. */
  readonly row: number;
  readonly line: number;
  /** Whether the values are the items of one array. */
  readonly inArray: boolean;
  /** Adds text. Call only when `next` has run out. */
  feed(text: string, last: boolean): void;
  /** The next value, or undefined for want of text. Throws a ParseError when no more can be found. */
  next(): string | undefined;
}

/** Joins the pieces of a value that spans chunks, and refuses one that is too large. */
export class ValueBuffer {
  private text = "";
  private bytes = 0;
  private readonly maxBytes: number;

  constructor(maxBytes = 2 ** 26) {
    // Engines cannot hold a much longer string.
    this.maxBytes = Math.min(maxBytes, 2 ** 28);
  }

  add(piece: string, row: number, line: number): void {
    this.bytes += utf8Length(piece);
    if (this.bytes > this.maxBytes) throw tooLarge(this.maxBytes, { row, line });
    this.text += piece;
  }

  /** Gives the whole value, of which `piece` is the end. */
  finish(piece: string, row: number, line: number): string {
    // A code unit takes three bytes at most, so nearly all values need no counting.
    if (this.bytes === 0 && piece.length * 3 <= this.maxBytes) return piece;
    this.add(piece, row, line);
    const { text } = this;
    this.text = "";
    this.bytes = 0;
    return text;
  }
}
