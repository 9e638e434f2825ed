const LF = 0x0a;
const CR = 0x0d;

/** Walks the lines of a growing input without decoding it. */
export class LineCounter {
  /** How many line ends it has passed. */
  count = 0;
  /** The offset just past the last of them. */
  lineStart = 0;
  private scanned = 0;
  private afterCr = false;
  /** Bytes to a code unit, and which of them holds an ASCII value. */
  private readonly unit: number = 1;
  private readonly low: number = 0;

  constructor(encoding: string) {
    if (!/^(?:utf-?16|ucs-?2|unicode|csunicode|iso-10646)/i.test(encoding.trim())) return;
    const name = new TextDecoder(encoding).encoding;
    if (name.startsWith("utf-16")) this.unit = 2;
    if (name === "utf-16be") this.low = 1;
  }

  /** Moves past the next line end, if there is one. CRLF ends its line at the CR, as the LF may come later. */
  pass(bytes: Uint8Array, limit: number): boolean {
    const { unit, low } = this;
    let { scanned, afterCr } = this;
    let found = false;
    for (; !found && scanned + unit <= limit; scanned += unit) {
      const code = bytes[scanned + low] as number;
      const isBreak = code <= CR && (unit === 1 || bytes[scanned + 1 - low] === 0);
      found = isBreak && (code === CR || (code === LF && !afterCr));
      afterCr = isBreak && code === CR;
    }
    this.scanned = scanned;
    this.afterCr = afterCr;
    if (found) {
      this.count++;
      this.lineStart = scanned;
    }
    return found;
  }
}
