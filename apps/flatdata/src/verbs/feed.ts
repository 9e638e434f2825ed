import type { Job } from "../job.js";
import { sharedParts } from "../threads/share.js";
import { flatMap, type Input, partsOf } from "./input.js";
import type { Output } from "./output.js";
import type { Plan, Work } from "./work.js";

/** Gives `work`, which was started from `plan`, all rows of an input, and writes what comes out. */
export async function feed(job: Job, input: Input, plan: Plan, work: Work, output?: Output): Promise<void> {
  for await (const file of input.files()) {
    const sharing = { narrowing: plan.keep && { select: plan.keep }, plan, work, writer: output?.writer };
    // Other threads know nothing of columns that are in other places.
    const read = file.columns ? undefined : () => sharedParts(job, file.table, sharing);
    for await (const part of partsOf(file, plan.keep, read)) {
      if (output) await output.write(flatMap(part, (rows) => work.push(rows)));
      else for (const rows of part) work.push(rows);
    }
  }
}
