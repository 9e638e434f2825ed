import type { Progress } from "@procflow/transforms";
import type { SourcePass } from "../plan/plan.js";

const REPORT_EVERY_MS = 250;

/** Counts the rows of one pass, and reports them a few times a second. */
export class ProgressMeter {
  private rows = 0;
  private reportedAt = performance.now();

  constructor(
    private readonly source: SourcePass,
    private readonly report: (progress: Progress) => void,
  ) {}

  readonly addRows = (count: number): void => {
    this.rows += count;
    if (performance.now() - this.reportedAt >= REPORT_EVERY_MS) this.finish();
  };

  finish(): void {
    this.reportedAt = performance.now();
    this.report({ bytes: 0, totalBytes: undefined, ...this.source.progress?.(), rows: this.rows });
  }
}
