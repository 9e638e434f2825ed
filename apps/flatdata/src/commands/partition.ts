import { platform } from "@procflow/table/internal/node";
import { VERB_FLAGS } from "../flag-sets.js";
import { outputFormat, writeOptions } from "../output.js";
import { UsageError } from "../report/errors.js";
import { findColumns } from "../syntax/columns.js";
import { fileName, MEMORY_FLAG } from "../syntax/flag-values.js";
import { verb } from "../verb.js";

export const partitionCommand = verb<{ outDir?: string; force?: boolean; memory?: number }>({
  name: "partition",
  summary: "Write a file for each value of a column",
  operand: ["<column>", "a name, or a number from 1"],
  flags: VERB_FLAGS.filter((flag) => flag !== "output"),
  own: {
    outDir: ["--out-dir <dir>", "the folder for the files, which is made if need be", fileName],
    force: ["--force", "replace files that exist"],
    memory: MEMORY_FLAG,
  },
  required: "outDir",
  examples: ["city --out-dir by-city orders.csv"],
  rows: "reads",
  steps: () => [],
  async show(job, pass, list) {
    if (pass.shape.columns.length === 0) return;
    const { outDir: folder = ".", force, memory } = job.flags;
    const [column, another] = findColumns(list, pass.shape);
    if (!column || another) throw new UsageError("Name one column to partition by.");
    const format = outputFormat(job, pass.format);
    const options = writeOptions(job, format, pass.shape, pass.format);
    const { writePartitions } = await platform.loadPartition();
    await writePartitions(pass, { column, folder, format, options, force, memory });
  },
});
