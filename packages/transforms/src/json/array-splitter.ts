import { brokenArray } from "./errors.js";
import { type Splitter, ValueBuffer } from "./splitter.js";
import {
  BACKSLASH,
  CLOSE_BRACKET,
  COMMA,
  closes,
  isSpace,
  LF,
  OPEN_BRACKET,
  opens,
  QUOTE,
} from "./syntax.js";

/** What the next character that is not white space has to be. */
type Expected = "array" | "item or end" | "item" | "comma or end" | "nothing";

/** Splits one top-level array into its items, each as soon as it closes. */
export class ArraySplitter implements Splitter {
  row = 0;
  line = 1;
  readonly inArray = true;
  private text = "";
  private at = 0;
  private last = false;
  private currentLine = 1;
  private expected: Expected = "array";
  private inItem = false;
  private inString = false;
  private depth = 0;
  private readonly buffer: ValueBuffer;

  constructor(maxBytes: number | undefined) {
    this.buffer = new ValueBuffer(maxBytes);
  }

  feed(text: string, last: boolean): void {
    // After a backslash at the end of the old text, this skips the character that it escapes.
    this.at -= this.text.length;
    this.text = text;
    this.last = last;
  }

  next(): string | undefined {
    const start = this.inItem ? 0 : this.findItem();
    if (start !== undefined) {
      const complete = this.passItem();
      const piece = this.text.slice(start, this.at);
      if (complete) return this.buffer.finish(piece, this.row, this.line);
      this.buffer.add(piece, this.row, this.line);
    }
    if (!this.last || this.expected === "nothing") return undefined;
    if (this.inItem) throw brokenArray("cut", this);
    throw brokenArray(this.expected === "array" ? "array" : "cut", this.placeAhead());
  }

  /** Moves over the array's own punctuation to the start of an item, if the text has one. */
  private findItem(): number | undefined {
    for (const { text } = this; this.at < text.length; this.at++) {
      const code = text.charCodeAt(this.at);
      const { expected } = this;
      if (code === LF) this.currentLine++;
      if (isSpace(code)) continue;
      if (expected === "array" && code === OPEN_BRACKET) this.expected = "item or end";
      else if (expected === "comma or end" && code === COMMA) this.expected = "item";
      else if (code === CLOSE_BRACKET && expected.endsWith("or end")) this.expected = "nothing";
      else if (expected !== "item" && expected !== "item or end")
        throw brokenArray(expected, this.placeAhead());
      else if (code === COMMA || closes(code)) throw brokenArray("item", this.placeAhead());
      else {
        this.row++;
        this.line = this.currentLine;
        this.inItem = true;
        this.expected = "comma or end";
        return this.at;
      }
    }
    return undefined;
  }

  /** Moves to the end of the item and returns true, or to the end of the text. */
  private passItem(): boolean {
    const { text } = this;
    let { at, depth, inString } = this;
    let complete = false;
    while (at < text.length && !complete) {
      const code = text.charCodeAt(at++);
      if (inString) {
        if (code === BACKSLASH) at++;
        else if (code === LF) throw brokenArray("string", { row: this.row, line: this.currentLine });
        else if (code === QUOTE) {
          inString = false;
          complete = depth === 0;
        }
      } else if (code === QUOTE) inString = true;
      else if (opens(code)) depth++;
      else if (depth > 0) {
        if (code === LF) this.currentLine++;
        else if (closes(code)) complete = --depth === 0;
      } else if (code === COMMA || code === CLOSE_BRACKET || isSpace(code)) {
        at--;
        complete = true;
      }
    }
    this.at = at;
    this.depth = depth;
    this.inString = inString;
    this.inItem = !complete;
    return complete;
  }

  private placeAhead() {
    return { row: this.row + 1, line: this.currentLine };
  }
}
