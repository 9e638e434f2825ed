import { HeldBytes } from "../../held-bytes.js";
import { decodeSample } from "../sample/encoding.js";
import { scanRows } from "../sample/scanner.js";
import { nextLine, type Row } from "../sample/table.js";
import type { Doubt, Given, ParsedAs } from "./doubt.js";
import { findEndDoubt, findTailDoubt, type TableSize } from "./find.js";
import { mayEndInFooter } from "./footer.js";

/** An input of up to this size is kept whole, so that a total can be checked exactly. */
const WHOLE_BYTES = 1 << 17;
/** How much is kept of the end of a longer one. */
const TAIL_BYTES = 1 << 14;
/** How many of the last lines get a quick look, which most inputs pass. */
const GLANCED_LINES = 6;
/** The tail may start inside a quoted field, so its first lines are tried in turn as the start of a row. */
const MOST_STARTS = 20;

/** The room of the last input that ended. For a small input, new room would cost more than all the looking. */
const spare: HeldBytes[] = [];

/** Keeps the end of an input, to look for a footer there. What it keeps does not depend on how the bytes arrive. */
export class EndWatch {
  private readonly held = spare.pop() ?? new HeldBytes();
  private length = 0;

  constructor(
    private readonly parsedAs: ParsedAs,
    private readonly given: Given,
  ) {}

  write(chunk: Uint8Array): void {
    const { held } = this;
    this.length += chunk.length;
    if (this.length <= WHOLE_BYTES) return void held.add(chunk);
    if (chunk.length >= TAIL_BYTES) held.keepLast(0);
    else if (held.length > 2 * TAIL_BYTES) held.keepLast(TAIL_BYTES);
    held.add(chunk.subarray(-TAIL_BYTES));
  }

  /** Whole lines went by unseen, as another thread has read them. */
  skip(): void {
    this.length += WHOLE_BYTES;
  }

  /** The doubt about the end of the input, which had this many rows and lines in all. Call it once, and last. */
  judge(total: TableSize): Doubt | undefined {
    const doubt = this.findDoubt(total);
    this.held.keepLast(0);
    spare[0] = this.held;
    return doubt;
  }

  private findDoubt(total: TableSize): Doubt | undefined {
    const { parsedAs, given } = this;
    const isWhole = this.length <= WHOLE_BYTES;
    const bytes = isWhole ? this.held.bytes : this.held.bytes.subarray(-TAIL_BYTES);
    if (total.fields < 2 || !this.mayHaveFooter(bytes, total.fields)) return undefined;
    const text = decodeSample(bytes, parsedAs.encoding);
    if (isWhole) return findEndDoubt(text, parsedAs, given);
    const tail = this.fromRowStart(text, total.fields);
    return tail === undefined ? undefined : findTailDoubt(tail, total, parsedAs, given);
  }

  private mayHaveFooter(bytes: Uint8Array, width: number): boolean {
    const { encoding } = this.parsedAs;
    if (encoding.startsWith("utf-16")) return true;
    if (this.endsInFullRow(bytes, width)) return false;
    const lineEnd = bytes.includes(0x0a) ? 0x0a : 0x0d;
    let start = bytes.length - 1;
    for (let line = 0; line < GLANCED_LINES && start > 0; line++)
      start = bytes.lastIndexOf(lineEnd, start - 1);
    return mayEndInFooter(this.scan(decodeSample(bytes.subarray(start + 1), encoding)), width);
  }

  /** Whether the last line starts with a digit and has no gaps, as most do. This makes no strings. */
  private endsInFullRow(bytes: Uint8Array, width: number): boolean {
    const mark = this.parsedAs.separator.charCodeAt(0);
    let at = bytes.length;
    while (bytes[at - 1] === 0x0a || bytes[at - 1] === 0x0d) at--;
    let filled = 0;
    for (let isBlank = true; at > 0 && bytes[at - 1] !== 0x0a && bytes[at - 1] !== 0x0d; at--) {
      const byte = bytes[at - 1] as number;
      if (byte === mark) isBlank = true;
      else if (isBlank && byte > 0x22) [isBlank, filled] = [false, filled + 1];
    }
    return filled >= width && (bytes[at] as number) >= 0x30 && (bytes[at] as number) <= 0x39;
  }

  private fromRowStart(text: string, width: number): string | undefined {
    const { quote } = this.parsedAs;
    for (let tried = 0, start = 0; tried < MOST_STARTS; tried++) {
      start = nextLine(text, start);
      const rest = text.slice(start);
      if (!quote || !rest.includes(quote)) return rest;
      const rows = this.scan(rest);
      const isEven = ({ cells }: Row) => cells.length === width;
      if (rows.slice(0, 3).every(isEven) && rows.filter(isEven).length * 2 > rows.length) return rest;
    }
    return undefined;
  }

  private scan(text: string): Row[] {
    return scanRows(text, this.parsedAs.separator, this.parsedAs.quote, this.given);
  }
}
