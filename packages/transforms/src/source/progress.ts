import type { Chunk, Push } from "../push.js";
import type { TableSource } from "./source.js";

const REPORT_EVERY_MS = 250;

/** How far a read has come. */
export interface Progress {
  /** The bytes read so far, as they are stored: for a compressed input, before unpacking. */
  bytes: number;
  /** Undefined where the source does not know its size. */
  totalBytes: number | undefined;
  /** The rows of data read so far. */
  rows: number;
}

/** Counts the bytes and rows of one pass, and reports them. */
export class ProgressMeter {
  private readonly progress: Progress = { bytes: 0, totalBytes: undefined, rows: 0 };
  private reportedAt = performance.now();

  constructor(
    private readonly source: TableSource,
    private readonly report: (progress: Progress) => void,
  ) {}

  readonly onRead = (bytes: number): void => {
    this.progress.bytes += bytes;
  };

  /** The same reader, watched. */
  follow<T>(reader: Push<Chunk, readonly T[]>): Push<Chunk, readonly T[]> {
    this.progress.totalBytes = this.source.size?.();
    return {
      write: (chunk) => this.count(reader.write(chunk), false),
      end: () => this.count(reader.end(), true),
      close: () => reader.close?.(),
    };
  }

  private *count<T>(groups: Iterable<readonly T[]>, isLast: boolean): Generator<readonly T[]> {
    for (const group of groups) {
      yield group;
      this.progress.rows += group.length;
      this.reportIfDue(false);
    }
    this.reportIfDue(isLast);
  }

  private reportIfDue(isLast: boolean): void {
    const now = performance.now();
    if (!isLast && now - this.reportedAt < REPORT_EVERY_MS) return;
    this.reportedAt = now;
    this.report({ ...this.progress });
  }
}
