import type { Dialect, KnownDialect } from "./dialect.js";
import { decodeSample, detectEncoding } from "./encoding.js";
import { guessLayout } from "./guess.js";

/** No byte past this is looked at. */
export const MAX_SAMPLE_BYTES = 1 << 20;
const MAX_SAMPLE_LINES = 128;
/** A guess is tried after each of the first lines, while they are short, and then ever more rarely. */
const EAGER_LINES = 20;
const EAGER_BYTES = 1 << 15;

const LF = 0x0a;
const CR = 0x0d;

/**
 * Watches the start of an input grow, and gives the dialect at the first line end where it is certain.
 * The places tried depend on the bytes alone, so the answer does not depend on how they arrive.
 */
export class Sampler {
  private encoding: string | undefined = undefined;
  /** Bytes to a code unit, and which of them holds an ASCII value. */
  private unit = 1;
  private low = 0;
  private scanned = 0;
  private afterCr = false;
  private lines: number;

  constructor(private readonly known: KnownDialect) {
    this.lines = -(known.skipLines ?? 0);
  }

  /** `bytes` is the whole input so far. Always answers once the input has `ended`. */
  examine(bytes: Uint8Array, ended: true): Dialect;
  examine(bytes: Uint8Array, ended: boolean): Dialect | undefined;
  examine(bytes: Uint8Array, ended: boolean): Dialect | undefined {
    const encoding = this.encoding ?? this.settleEncoding(bytes, ended);
    if (encoding === undefined) return undefined;
    const limit = Math.min(bytes.length, MAX_SAMPLE_BYTES);
    const guessAt = (end: number) => guessLayout(decodeSample(bytes.subarray(0, end), encoding), this.known);
    while (this.passLine(bytes, limit)) {
      if (!this.isCheckpoint()) continue;
      const { layout, certain } = guessAt(this.scanned);
      if (certain || this.lines >= MAX_SAMPLE_LINES) return { ...layout, encoding };
    }
    return ended || limit === MAX_SAMPLE_BYTES ? { ...guessAt(limit).layout, encoding } : undefined;
  }

  private settleEncoding(bytes: Uint8Array, ended: boolean): string | undefined {
    this.encoding = detectEncoding(bytes, this.known.encoding, ended);
    if (this.encoding === undefined || this.encoding === "utf-8") return this.encoding;
    const name = new TextDecoder(this.encoding).encoding;
    if (name.startsWith("utf-16")) this.unit = 2;
    if (name === "utf-16be") this.low = 1;
    return this.encoding;
  }

  /** Moves past the next line end, if there is one. CRLF ends its line at the CR, as the LF may come later. */
  private passLine(bytes: Uint8Array, limit: number): boolean {
    const { unit, low } = this;
    while (this.scanned + unit <= limit) {
      const isAscii = unit === 1 || bytes[this.scanned + 1 - low] === 0;
      const code = isAscii ? bytes[this.scanned + low] : 0;
      const endsLine = code === CR || (code === LF && !this.afterCr);
      this.afterCr = code === CR;
      this.scanned += unit;
      if (!endsLine) continue;
      this.lines++;
      return true;
    }
    return false;
  }

  private isCheckpoint(): boolean {
    const { lines, known } = this;
    // One line cannot tell a title from a header.
    if (lines <= 1) return lines === 1 && known.skipLines !== undefined && known.separator !== undefined;
    return (lines <= EAGER_LINES && this.scanned <= EAGER_BYTES) || (lines & (lines - 1)) === 0;
  }
}
