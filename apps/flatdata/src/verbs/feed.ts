import type { Job } from "../job.js";
import { flatMap, type Input, partsOf } from "./input.js";
import type { Output } from "./output.js";
import type { Plan, Work } from "./work.js";

/** Gives `work`, which was started from `plan`, all rows of an input, and writes what comes out. */
export async function feed(_job: Job, input: Input, plan: Plan, work: Work, output?: Output): Promise<void> {
  for await (const file of input.files()) {
    for await (const part of partsOf(file, plan.keep)) {
      if (output) await output.write(flatMap(part, (rows) => work.push(rows)));
      else for (const rows of part) work.push(rows);
    }
  }
}
