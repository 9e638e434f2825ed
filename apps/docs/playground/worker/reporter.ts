import type { Notice, ParseError, Progress } from "@procflow/transforms";
import type { Remark, Report } from "../messages.js";
import type { Listeners } from "./open.js";
import { remarkOnNotice } from "./remarks.js";

/** The guesses that a control shows well enough. Any other notice is shown in words too. */
const PLAIN_GUESSES = ["format", "separator", "quote", "encoding"];

/** Tells the page what one pass over the file notices, and how far it has come. */
export class Reporter implements Listeners {
  private readonly started = performance.now();
  private readonly remarks: Remark[] = [];
  private readonly guessed: Record<string, unknown> = {};
  private skipped: { count: number; first: string } | undefined;

  constructor(private readonly tell: (news: Report) => void) {}

  readonly onNotice = (notice: Notice): void => {
    const { kind, code, option, value } = notice;
    const isPlain = kind === "guess" && PLAIN_GUESSES.includes(code);
    if (option && (isPlain || code === "title")) this.guessed[option] = value;
    if (!isPlain) this.add(remarkOnNotice(notice));
    this.tell({ guessed: this.guessed });
  };

  readonly onError = ({ problem, line }: ParseError): void => {
    this.skipped ??= { count: 0, first: `${problem}, on line ${line}.` };
    this.skipped.count++;
  };

  readonly onProgress = ({ bytes, totalBytes }: Progress): void => {
    const fraction = bytes > 0 && totalBytes ? Math.min(1, bytes / totalBytes) : undefined;
    this.tell({ progress: { fraction, seconds: this.seconds } });
  };

  add(remark: Remark): void {
    if (this.remarks.some(({ text }) => text === remark.text)) return;
    this.remarks.push(remark);
    this.tell({ remarks: this.remarks });
  }

  /** Reports the rows that were skipped, and returns the last news of the pass. */
  finish(): Report {
    if (this.skipped) {
      const text = `Bad rows left out: ${this.skipped.count.toLocaleString("en")}. The first: ${this.skipped.first}`;
      this.add({ kind: "repair", text, side: "read", remedies: [] });
    }
    return { guessed: this.guessed, progress: { fraction: 1, seconds: this.seconds }, done: true };
  }

  private get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }
}
