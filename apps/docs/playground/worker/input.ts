import type { Enumerable } from "@procflow/iter";
import { type ConvertOptions, jsonKeys } from "@procflow/transforms";
import type { Progress, Settings } from "../messages.js";
import { openFile } from "./open-file.js";

const REPORT_EVERY_MS = 50;

/** A file with its settings. It tells how far the passes over it have come. */
export class Input {
  private readonly started = performance.now();
  private reported = Number.NEGATIVE_INFINITY;
  private bytesRead = 0;
  private passes = 1;

  constructor(
    private readonly file: File,
    readonly settings: Settings,
    private readonly onProgress: (progress: Progress) => void,
  ) {}

  get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  open(): Promise<Enumerable<Uint8Array>> {
    return openFile(this.file, (size) => this.advance(size));
  }

  /** The options that read the file as a table. For JSON that takes a pass, as any object may bring a new key. */
  async tableOptions(): Promise<ConvertOptions> {
    const { format, ...dialect } = this.settings;
    if (format !== "json") return format === "csv" ? dialect : {};
    this.passes++;
    const keys = (await this.open()).transform(jsonKeys());
    // The next pass meets the same fault, after it has delivered the rows before it.
    const columns = await keys.catchError(() => {}).collect();
    return columns.length > 0 ? { columns } : {};
  }

  private advance(size: number): void {
    this.bytesRead += size;
    if (performance.now() - this.reported < REPORT_EVERY_MS) return;
    this.reported = performance.now();
    this.onProgress({ fraction: this.bytesRead / (this.file.size * this.passes), seconds: this.seconds });
  }
}
