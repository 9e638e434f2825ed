import { Sorter } from "@procflow/csv-wasm/cells";
import { findColumns } from "./columns.js";
import type { VerbJob } from "./flags.js";
import type { Input } from "./input.js";
import { tellNotNumbers } from "./not-numbers.js";
import { Output } from "./output.js";
import { SpillFile } from "./spill-file.js";

export const DEFAULT_MEMORY = 256 * 2 ** 20;

/** `sort` */
export async function sort(job: VerbJob, input: Input, list: string): Promise<void> {
  const { numeric, reverse, decimal, rows: limit, memory = DEFAULT_MEMORY } = job.flags;
  const columns = findColumns(list, input);
  const output = new Output(job, input);
  const spill = new SpillFile();
  const sorter = new Sorter({ columns, numeric, reverse, decimal, limit, memory }, spill);
  input.watch([sorter.misfits]);
  try {
    for await (const part of input.parts()) for (const rows of part) sorter.push(rows);
    await output.write(sorter.next());
    await output.end();
  } finally {
    spill.close();
  }
  tellNotNumbers(job, input, sorter.misfits, input.names, "Such rows come after the numbers.");
}
