import { type Splitter, ValueBuffer } from "./splitter.js";
import { CONTENT, SPACE } from "./syntax.js";

/** Splits JSON Lines. The CR of a CRLF stays, as JSON counts it as white space. */
export class LineSplitter implements Splitter {
  row = 0;
  line = 0;
  readonly inArray = false;
  private text = "";
  private at = 0;
  private last = false;
  private readonly buffer: ValueBuffer;

  constructor(maxBytes: number | undefined) {
    this.buffer = new ValueBuffer(maxBytes);
  }

  feed(text: string, last: boolean): void {
    this.text = text;
    this.at = 0;
    this.last = last;
  }

  next(): string | undefined {
    const { text, buffer } = this;
    while (this.at <= text.length) {
      const start = this.at;
      const found = text.indexOf("\n", start);
      const end = found < 0 ? text.length : found;
      const piece = text.slice(start, end);
      this.at = end + 1;
      if (found < 0 && !this.last) {
        buffer.add(piece, this.row + 1, this.line + 1);
        break;
      }
      const value = buffer.finish(piece, this.row + 1, ++this.line);
      if (value.charCodeAt(0) > SPACE || CONTENT.test(value)) {
        this.row++;
        return value;
      }
    }
    return undefined;
  }
}
