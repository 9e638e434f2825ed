import { count, withPass } from "@procflow/table/internal";
import type { Command } from "../command.js";
import { READ_FLAGS } from "../flag-sets.js";
import { planOf } from "../input.js";

export const countCommand: Command = {
  name: "count",
  summary: "Count the data rows",
  flags: [...READ_FLAGS, "jobs"],
  examples: ["orders.csv", "--no-header points.tsv.gz"],
  async run(job) {
    let total = 0;
    const add = (rows: number) => {
      total += rows;
    };
    await withPass(planOf(job, { names: false, onLateKey: () => add(1) }, count(add)), (pass) =>
      pass.drain(),
    );
    await job.print([String(total)]);
  },
};
