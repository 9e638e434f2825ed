import type { Step } from "../plan/plan.js";
import type { Rows } from "../plan/rows.js";
import type { Work } from "../plan/step.js";

/** Counts the rows and passes none on. Straight after a reader, it spares the parser all cells. */
export function count(onCount: (rows: number) => void): Step {
  return {
    bindsEmpty: true,
    bind: (input) => ({
      shape: { ...input, columns: [] },
      needs: () => [],
      isExact: true,
      start() {
        const work = new CountWork();
        return {
          work,
          task: { name: "count", settings: undefined },
          absorbs: true,
          finish: () => onCount(work.take()),
        };
      },
    }),
  };
}

export class CountWork implements Work<number> {
  private count = 0;

  push({ rowCount }: Rows): [] {
    this.count += rowCount;
    return [];
  }

  take(): number {
    const { count } = this;
    this.count = 0;
    return count;
  }

  merge(count: number): void {
    this.count += count;
  }

  close(): void {}
}
