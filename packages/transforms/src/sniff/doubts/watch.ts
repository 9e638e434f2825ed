import { HeldBytes } from "../../held-bytes.js";
import { MAX_SAMPLE_BYTES, MAX_SAMPLE_LINES } from "../guesses/sampler.js";
import { decodeSample } from "../sample/encoding.js";
import { LineCounter } from "../sample/line-counter.js";
import type { Doubt, Given, ParsedAs } from "./doubt.js";
import { findDoubts, findEarlyDoubt, findLateDoubt } from "./find.js";
import { PlainLines } from "./plain-lines.js";

/** A live source may take long to fill the sample, so what is plain from this many lines is told at once. */
const EARLY_LINES = 8;
/** Where bad rows are skipped, only the first few are worth a look at the sample each. */
const MOST_REMEDIES = 3;

/** The doubts that explain a row of another width. */
export const WIDTH_DOUBTS: readonly Doubt["code"][] = [
  "separator",
  "quoted-fields",
  "backslashes",
  "spaces",
  "title",
  "no-header",
  "short-header",
];

/** Which doubts can be the cause of a fault. */
const CAUSES: Record<string, readonly Doubt["code"][]> = {
  "field-count": WIDTH_DOUBTS,
  "stray-quote": ["backslashes", "merged-rows"],
  "bare-quote": ["spaces"],
  "invalid-value": ["title", "header-rows"],
};

/**
 * Looks at the first lines of an input, beside its parser, for signs that they are misread. It holds no row
 * back. What it looks at depends on the bytes alone, and not on how they arrive.
 */
export class DoubtWatch {
  /** Whether it has judged the first lines. Between tabs, it looks further for quotes. */
  done = false;
  /** Whether the lines that it has judged were the whole input. */
  hasJudgedEnd = false;
  private readonly held = new HeldBytes();
  private readonly plain: PlainLines;
  private readonly lines: LineCounter;
  private readonly told: Doubt[] = [];
  private looksFurther: boolean;
  private remedies = 0;

  constructor(
    private readonly parsedAs: ParsedAs,
    private readonly given: Given,
    private readonly tell: (doubt: Doubt) => void,
  ) {
    this.plain = new PlainLines(parsedAs);
    this.lines = new LineCounter(parsedAs.encoding);
    this.looksFurther =
      parsedAs.separator === "\t" && given.dialect === undefined && given.quote === undefined;
  }

  /** Takes each chunk from the first on, and copies what it keeps. */
  write(chunk: Uint8Array): void {
    const { held, plain } = this;
    if (this.done && !this.looksFurther) return;
    const room = MAX_SAMPLE_BYTES - held.length;
    const piece = chunk.length > room ? chunk.subarray(0, room) : chunk;
    // Most inputs are judged from their first chunk, which then needs no copy.
    const isBorrowed = held.length === 0 && !this.looksFurther;
    const bytes = isBorrowed ? piece : held.add(piece);
    const isFull = bytes.length === MAX_SAMPLE_BYTES;
    if (!this.done && plain.holds && hasLineEnd(piece)) {
      plain.pass(bytes, MAX_SAMPLE_LINES, false);
      this.done = plain.count === MAX_SAMPLE_LINES;
    }
    if (plain.holds) {
      this.done ||= isFull;
      if (isBorrowed && !this.done) held.add(bytes);
    } else if (!this.done) this.study(bytes, isBorrowed, isFull);
    if (isFull) this.lookFurther(false);
  }

  /** Tells what the lines so far show. `isWhole` says that the input has ended, and was not just left. */
  end(isWhole = true): void {
    const { held, plain, lines } = this;
    if (this.done) this.lookFurther(isWhole);
    else {
      if (isWhole && plain.lineStart < held.length) plain.pass(held.bytes, MAX_SAMPLE_LINES, true);
      if (!plain.holds)
        this.judge(isWhole ? held.length : Math.max(lines.lineStart, this.parsedAs.sampled ?? 0), isWhole);
    }
    this.done = true;
    this.looksFurther = false;
  }

  /**
   * The doubt whose fix would cure this fault. It goes by the lines that must have arrived before the fault.
   * If that `endsInput`, those lines are also all that is judged.
   */
  remedy({ code, line }: { code: string; line?: number | undefined }, endsInput = false): Doubt | undefined {
    const { parsedAs, held } = this;
    if (this.plain.holds || line === undefined || line > parsedAs.skipLines + MAX_SAMPLE_LINES)
      return undefined;
    if (!endsInput && (!CAUSES[code] || this.remedies++ >= MOST_REMEDIES)) return undefined;
    const lines = new LineCounter(parsedAs.encoding);
    while (lines.count < line && lines.pass(held.bytes, held.length));
    const end = Math.max(lines.count < line ? held.length : lines.lineStart, parsedAs.sampled ?? 0);
    const doubts = findDoubts(this.decode(end), parsedAs, this.given, false);
    if (endsInput && !this.done) {
      [this.done, this.looksFurther] = [true, false];
      for (const doubt of doubts) this.report(doubt);
    }
    // The header of a joined file explains only its own width.
    const isHeader = (doubt: Doubt) =>
      code === "field-count" && doubt.code === "repeated-header" && doubt.line === line;
    return doubts.find((doubt) => !doubt.harmless && (CAUSES[code]?.includes(doubt.code) || isHeader(doubt)));
  }

  /** Counts the lines of an input that is not plain, and judges it at the two places. */
  private study(bytes: Uint8Array, isBorrowed: boolean, isFull: boolean): void {
    const { lines, parsedAs } = this;
    const last = parsedAs.skipLines + MAX_SAMPLE_LINES;
    let early = 0;
    while (lines.count < last && lines.pass(bytes, bytes.length)) {
      if (lines.count === parsedAs.skipLines + EARLY_LINES) early = lines.lineStart;
    }
    const isReady = isFull || lines.count === last;
    if (isBorrowed) this.held.add(isReady ? bytes.subarray(0, lines.lineStart) : bytes);
    if (early > 0 && this.plain.count < EARLY_LINES)
      this.report(findEarlyDoubt(this.decode(early), parsedAs, this.given));
    if (isReady) this.judge(lines.lineStart, false);
  }

  private judge(end: number, isWhole: boolean): void {
    this.done = true;
    this.hasJudgedEnd = isWhole;
    for (const doubt of findDoubts(this.decode(end), this.parsedAs, this.given, isWhole)) this.report(doubt);
  }

  private lookFurther(isWhole: boolean): void {
    if (!this.looksFurther) return;
    this.looksFurther = false;
    const { bytes } = this.held;
    if (bytes.includes(0x22) || bytes.includes(0x5c))
      this.report(findLateDoubt(this.decode(bytes.length), this.parsedAs, this.given, isWhole));
  }

  private report(doubt: Doubt | undefined): void {
    if (!doubt || this.told.some(({ code }) => code === doubt.code)) return;
    this.told.push(doubt);
    this.tell(doubt);
  }

  private decode(end: number): string {
    return decodeSample(this.held.bytes.subarray(0, end), this.parsedAs.encoding);
  }
}

/** Without one, a long line would be walked again for each small chunk. */
function hasLineEnd(chunk: Uint8Array): boolean {
  return chunk.includes(0x0a) || chunk.includes(0x0d);
}
