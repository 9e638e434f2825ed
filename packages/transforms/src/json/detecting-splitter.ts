import { ArraySplitter } from "./array-splitter.js";
import { LineSplitter } from "./line-splitter.js";
import type { Splitter } from "./splitter.js";
import { CONTENT } from "./syntax.js";

/** How many characters may be held back before the first item has to decide. */
const LOOKAHEAD = 1 << 16;

/** Splits JSON Lines or one array, whichever the start of the text shows. */
export class DetectingSplitter implements Splitter {
  private inner: Splitter | undefined = undefined;
  private held = "";

  /** With `wantsRows`, a lone `[1,2]` is one line, as its items could not be rows. */
  constructor(
    private readonly maxBytes: number | undefined,
    private readonly wantsRows: boolean,
  ) {}

  get row(): number {
    return this.inner?.row ?? 0;
  }

  get line(): number {
    return this.inner?.line ?? 0;
  }

  get inArray(): boolean {
    return this.inner?.inArray ?? false;
  }

  feed(text: string, last: boolean): void {
    this.held += text;
    if (!this.inner) {
      const final = last || this.held.length >= LOOKAHEAD;
      const isArray = this.isOneArray(this.held.slice(0, LOOKAHEAD), final);
      if (isArray === undefined) return;
      this.inner = isArray ? new ArraySplitter(this.maxBytes) : new LineSplitter(this.maxBytes);
    }
    this.inner.feed(this.held, last);
    this.held = "";
  }

  next(): string | undefined {
    return this.inner?.next();
  }

  /** An answer, once given, is also the answer for any longer text. */
  private isOneArray(text: string, final: boolean): boolean | undefined {
    const start = text.search(CONTENT);
    if (start < 0) return final ? false : undefined;
    if (text[start] !== "[") return false;
    if (this.wantsRows && /^\[[ \t]*["\dtfn-]/.test(text.slice(start))) return false;
    const end = text.indexOf("\n", start);
    if (end >= 0) {
      if (!text.slice(start, end).trimEnd().endsWith("]")) return true;
      const following = CONTENT.exec(text.slice(end))?.[0];
      if (following !== undefined) return following === "," || following === "]";
    }
    return final ? true : undefined;
  }
}
