import { enumerate } from "@procflow/iter";
import type { Notice, ParseError } from "@procflow/transforms";
import { formatOfName, type OpenOptions, sourceOf, type TableSource } from "@procflow/transforms/table";
import type { Remark, Report, Settings } from "../messages.js";
import { remarkOnNotice } from "./remarks.js";

const REPORT_EVERY_MS = 50;

/** A file with its settings. It tells the page what the reader notices, and how far a pass has come. */
export class Input {
  readonly source: TableSource;
  readonly options: OpenOptions;
  private readonly started = performance.now();
  private readonly remarks: Remark[] = [];
  private readonly guessed: Settings;
  private reported = Number.NEGATIVE_INFINITY;
  private skipped: { count: number; first: string } | undefined;

  constructor(
    private readonly file: File,
    { onError, ...settings }: Settings,
    private readonly tell: (news: Report) => void,
  ) {
    const source = sourceOf(file);
    const counted = () => {
      let bytesRead = 0;
      const chunks = enumerate(source.bytes).tap(({ length }) => {
        bytesRead += length;
        this.advance(bytesRead);
      });
      return chunks[Symbol.asyncIterator]();
    };
    this.source = { ...source, bytes: { [Symbol.asyncIterator]: counted } };
    // Read as CSV, a file of tabs has its quotes guessed too.
    const named = formatOfName(file.name);
    this.guessed = { format: named === "tsv" ? "csv" : named };
    this.options = {
      encoding: "auto",
      ...this.guessed,
      ...settings,
      onNotice: (notice) => this.hear(notice),
      onError: onError === "skip" ? (error) => this.skip(error) : undefined,
    };
    tell({ guessed: this.guessed });
  }

  /** What is left to tell once the whole file has been read. */
  finish(): Report {
    if (this.skipped) {
      const text = `Bad rows left out: ${this.skipped.count.toLocaleString("en")}. The first: ${this.skipped.first}`;
      this.remarks.push({ kind: "repair", text, remedies: [] });
    }
    return { remarks: this.remarks, progress: { fraction: 1, seconds: this.seconds } };
  }

  private get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  private hear(notice: Notice): void {
    const { kind, code, option, value } = notice;
    // A guess shows in its control. One that drops lines deserves a word too.
    if (kind === "guess" && option) Object.assign(this.guessed, { [option]: value });
    if (kind !== "guess" || code === "title") this.remarks.push(remarkOnNotice(notice));
    this.tell({ guessed: this.guessed, remarks: this.remarks });
  }

  private skip({ problem, line }: ParseError): void {
    this.skipped ??= { count: 0, first: `${problem}, on line ${line}.` };
    this.skipped.count++;
  }

  private advance(bytesRead: number): void {
    if (performance.now() - this.reported < REPORT_EVERY_MS) return;
    this.reported = performance.now();
    this.tell({ progress: { fraction: bytesRead / this.file.size, seconds: this.seconds } });
  }
}
