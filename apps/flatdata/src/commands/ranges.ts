import type { Command } from "../command.js";
import { READ_FLAGS } from "../flag-sets.js";
import { readOptions } from "../input.js";
import { wholeNumber } from "../syntax/flag-values.js";

export const rangesCommand: Command<{ parts?: number }> = {
  name: "ranges",
  summary: "Print byte ranges of whole rows, for --range",
  flags: READ_FLAGS.filter((flag) => flag !== "range"),
  own: { parts: ["-n, --parts <n>", "divide the rows into this many ranges", wholeNumber(1)] },
  required: "parts",
  examples: ["-n 8 orders.csv | parallel -k flatdata count --range {} orders.csv"],
  async run(job) {
    const { findRanges, openDivisible } = await import("../ranges.js");
    const divisible = await openDivisible(await job.openFile(), readOptions(job, { silent: true }));
    for await (const range of findRanges(divisible, job.flags.parts ?? 1)) await job.print([range.join("-")]);
  },
};
