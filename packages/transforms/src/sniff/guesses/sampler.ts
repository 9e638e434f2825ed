import { amend } from "../../amend.js";
import type { Dialect, KnownDialect } from "../dialect.js";
import { decodeSample, detectEncoding } from "../sample/encoding.js";
import { LineCounter } from "../sample/line-counter.js";
import { guessLayout } from "./guess.js";

/** No byte past this is looked at. */
export const MAX_SAMPLE_BYTES = 1 << 20;
export const MAX_SAMPLE_LINES = 128;
/** A guess is tried after each of the first lines, while they are short, and then ever more rarely. */
const EAGER_LINES = 20;
const EAGER_BYTES = 1 << 15;

/**
 * Watches the start of an input grow, and gives the dialect at the first line end where it is certain.
 * The places tried depend on the bytes alone, so the answer does not depend on how they arrive.
 */
export class Sampler {
  /** How many bytes the answer waited for. */
  sampled = 0;
  private start: { encoding: string; lines: LineCounter } | undefined = undefined;

  constructor(private readonly known: KnownDialect) {}

  /** `bytes` is the whole input so far. Always answers once the input has `ended`. */
  examine(bytes: Uint8Array, ended: true): Dialect;
  examine(bytes: Uint8Array, ended: boolean): Dialect | undefined;
  examine(bytes: Uint8Array, ended: boolean): Dialect | undefined {
    if (!this.start) {
      const encoding = detectEncoding(bytes, this.known.encoding, ended);
      if (encoding === undefined) return undefined;
      this.start = { encoding, lines: new LineCounter(encoding) };
    }
    const { encoding, lines } = this.start;
    const limit = Math.min(bytes.length, MAX_SAMPLE_BYTES);
    const guessAt = (end: number) => {
      this.sampled = end;
      return guessLayout(decodeSample(bytes.subarray(0, end), encoding), this.known);
    };
    while (lines.pass(bytes, limit)) {
      const count = lines.count - (this.known.skipLines ?? 0);
      if (!this.isCheckpoint(count, lines.lineStart)) continue;
      const { layout, certain } = guessAt(lines.lineStart);
      if (certain || count >= MAX_SAMPLE_LINES) return amend(layout, { encoding });
    }
    return ended || limit === MAX_SAMPLE_BYTES ? amend(guessAt(limit).layout, { encoding }) : undefined;
  }

  private isCheckpoint(lines: number, bytes: number): boolean {
    const { known } = this;
    // One line cannot tell a title from a header.
    if (lines <= 1) return lines === 1 && known.skipLines !== undefined && known.separator !== undefined;
    return (lines <= EAGER_LINES && bytes <= EAGER_BYTES) || (lines & (lines - 1)) === 0;
  }
}
