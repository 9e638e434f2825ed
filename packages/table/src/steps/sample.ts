import { Sampler } from "@procflow/csv-wasm/internal";
import { checkOptions } from "@procflow/csv-wasm/options";
import { checkCount } from "../plan/arguments.js";
import type { Step } from "../plan/plan.js";
import { numbered, type Rows } from "../plan/rows.js";
import type { Work } from "../plan/step.js";

const ifFull = "The sample does not fit in memory. Ask for fewer rows, or select fewer columns.";

/** Throws a TypeError for bad arguments. */
export function checkSample(count: unknown, options: { seed?: number | undefined }): void {
  checkCount("sample", count);
  checkOptions("sample", options, { seed: { expects: "a whole number", accepts: Number.isSafeInteger } });
}

/** Keeps a uniform sample of `count` rows, in their order. Without a seed, each pass draws another. */
export function sample(count: number, seed?: number): Step {
  return {
    bind: (shape) => ({
      shape,
      needs: (wanted) => wanted,
      start: () => ({
        work: new SampleWork(count, seed ?? Math.floor(Math.random() * 2 ** 53)),
        absorbs: true,
        ifFull,
      }),
    }),
  };
}

class SampleWork extends Sampler implements Work {
  end(): Iterable<Rows> {
    return numbered(this.rows());
  }
}
