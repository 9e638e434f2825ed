import type { Doubt, Given, Reading } from "./doubt.js";
import { findDoubts, findEarlyDoubt, findLateDoubt } from "./doubts/find.js";
import { decodeSample } from "./encoding.js";
import { HeldBytes } from "./held-bytes.js";
import { LineCounter } from "./line-counter.js";
import { MAX_SAMPLE_BYTES, MAX_SAMPLE_LINES } from "./sampler.js";

/** A live source may take long to fill the sample, so what is plain from this many lines is told at once. */
const EARLY_LINES = 8;
/** Where bad rows are skipped, only the first few are worth a look at the sample each. */
const MOST_REMEDIES = 3;

/** Which doubts can be the cause of a fault. */
const CAUSES: Record<string, readonly Doubt["code"][]> = {
  "field-count": [
    "separator",
    "quoted-fields",
    "backslashes",
    "spaces",
    "title",
    "no-header",
    "short-header",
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
  /** Whether it has judged the first lines. Between tabs, it looks further for quotes. */
  done = false;
  private readonly held = new HeldBytes();
  private readonly lines: LineCounter;
  private readonly told: Doubt[] = [];
  private looksFurther: boolean;
  private remedies = 0;

  constructor(
    private readonly reading: Reading,
    private readonly given: Given,
    private readonly tell: (doubt: Doubt) => void,
  ) {
    this.lines = new LineCounter(reading.encoding);
    this.looksFurther =
      reading.separator === "\t" && given.dialect === undefined && given.quote === undefined;
  }

  /** Takes each chunk from the first on, and copies what it keeps. */
  write(chunk: Uint8Array): void {
    const { held, lines, reading } = this;
    if (this.done && !this.looksFurther) return;
    const isFirst = held.length === 0 && !this.looksFurther;
    const room = chunk.subarray(0, MAX_SAMPLE_BYTES - held.length);
    const bytes = isFirst ? room : held.add(room);
    let early = 0;
    while (
      !this.done &&
      lines.count < reading.skipLines + MAX_SAMPLE_LINES &&
      lines.pass(bytes, bytes.length)
    ) {
      if (lines.count === reading.skipLines + EARLY_LINES) early = lines.lineStart;
    }
    const isFull = bytes.length === MAX_SAMPLE_BYTES;
    const isReady = !this.done && (isFull || lines.count === reading.skipLines + MAX_SAMPLE_LINES);
    if (isFirst) held.add(isReady ? bytes.subarray(0, lines.lineStart) : bytes);
    if (early > 0) this.report(findEarlyDoubt(this.decode(early), reading, this.given));
    if (isReady) this.judge(lines.lineStart, false);
    if (isFull) this.lookFurther(false);
  }

  /** Tells what the lines so far show. `isWhole` says that the input has ended, and was not just left. */
  end(isWhole = true): void {
    if (!this.done) this.judge(isWhole ? this.held.length : this.lines.lineStart, isWhole);
    else this.lookFurther(isWhole);
    this.looksFurther = false;
  }

  /** The doubt whose fix would cure this fault. It goes by the lines that must have arrived before the fault. */
  remedy({ code, line }: { code: string; line?: number | undefined }): Doubt | undefined {
    const causes = CAUSES[code];
    if (!causes || line === undefined || this.remedies++ >= MOST_REMEDIES) return undefined;
    const { bytes } = this.held;
    const lines = new LineCounter(this.reading.encoding);
    while (lines.count < line && lines.pass(bytes, bytes.length));
    if (line > this.reading.skipLines + MAX_SAMPLE_LINES) return undefined;
    const end = Math.max(lines.count < line ? bytes.length : lines.lineStart, this.reading.sampled ?? 0);
    const doubts = findDoubts(this.decode(end), this.reading, this.given, false);
    return doubts.find((doubt) => !doubt.harmless && causes.includes(doubt.code));
  }

  private judge(end: number, isWhole: boolean): void {
    this.done = true;
    for (const doubt of findDoubts(this.decode(end), this.reading, this.given, isWhole)) this.report(doubt);
  }

  private lookFurther(isWhole: boolean): void {
    if (!this.looksFurther) return;
    this.looksFurther = false;
    const { bytes } = this.held;
    if (bytes.includes(0x22) || bytes.includes(0x5c))
      this.report(findLateDoubt(this.decode(bytes.length), this.reading, this.given, isWhole));
  }

  private report(doubt: Doubt | undefined): void {
    if (!doubt || this.told.some(({ code }) => code === doubt.code)) return;
    this.told.push(doubt);
    this.tell(doubt);
  }

  private decode(end: number): string {
    return decodeSample(this.held.bytes.subarray(0, end), this.reading.encoding);
  }
}
