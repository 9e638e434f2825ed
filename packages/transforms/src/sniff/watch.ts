import type { Doubt, Given, Reading } from "./doubt.js";
import { findDoubts } from "./doubts/find.js";
import { decodeSample } from "./encoding.js";
import { HeldBytes } from "./held-bytes.js";
import { LineCounter } from "./line-counter.js";
import { MAX_SAMPLE_BYTES, MAX_SAMPLE_LINES } from "./sampler.js";

/** Which doubts can be the cause of a fault. */
const CAUSES: Record<string, readonly Doubt["code"][]> = {
  "field-count": [
    "title",
    "no-header",
    "short-header",
    "spaces",
    "quoted-fields",
    "backslashes",
    "separator",
    "footer",
  ],
  "stray-quote": ["backslashes", "merged-rows"],
  "bare-quote": ["spaces"],
  "invalid-value": ["title", "header-rows", "footer"],
};

/**
 * Looks at the first lines of an input, beside its parser, for signs that they are misread. It holds no row
 * back. What it looks at depends on the bytes alone, and not on how they arrive.
 */
export class DoubtWatch {
  /** Whether it has seen all that it needs. */
  done = false;
  private readonly held = new HeldBytes();
  private readonly lines: LineCounter;
  private doubts: Doubt[] = [];

  constructor(
    private readonly reading: Reading,
    private readonly given: Given,
    private readonly tell: (doubt: Doubt) => void,
  ) {
    this.lines = new LineCounter(reading.encoding);
  }

  /** Takes each chunk from the first on, and copies what it keeps. */
  write(chunk: Uint8Array): void {
    if (this.done) return;
    const { held, lines } = this;
    const bytes = held.length === 0 ? chunk : held.add(chunk.subarray(0, MAX_SAMPLE_BYTES - held.length));
    const limit = Math.min(bytes.length, MAX_SAMPLE_BYTES);
    const last = this.reading.skipLines + MAX_SAMPLE_LINES;
    while (lines.count < last && lines.pass(bytes, limit));
    if (lines.count === last || limit === MAX_SAMPLE_BYTES)
      this.examine(bytes.subarray(0, lines.lineStart), false);
    else if (held.length === 0) held.add(chunk);
  }

  /** Tells what the lines so far show. */
  end(): void {
    if (!this.done) this.examine(this.held.bytes, true);
  }

  /** The doubt whose fix would cure this fault. */
  remedy(error: { code: string; line?: number | undefined }): Doubt | undefined {
    this.end();
    return this.doubts.find((doubt) => !doubt.harmless && CAUSES[error.code]?.includes(doubt.code));
  }

  private examine(bytes: Uint8Array, isWhole: boolean): void {
    this.done = true;
    this.doubts = findDoubts(decodeSample(bytes, this.reading.encoding), this.reading, this.given, isWhole);
    this.held.clear();
    for (const doubt of this.doubts) this.tell(doubt);
  }
}
