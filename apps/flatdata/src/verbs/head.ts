import { type Cells, sliceCells } from "@procflow/csv-wasm/cells";
import type { VerbJob } from "./flags.js";
import type { Input } from "./input.js";
import { Output } from "./output.js";

/** `head`. It reads no further than it writes. */
export async function head(job: VerbJob, input: Input): Promise<void> {
  const output = new Output(job, input);
  let { skip = 0, rows: wanted = 10 } = job.flags;

  function* first(part: Iterable<Cells>): Generator<Cells> {
    for (const rows of part) {
      const start = Math.min(skip, rows.rowCount);
      const count = Math.min(wanted, rows.rowCount - start);
      skip -= start;
      wanted -= count;
      if (count > 0) yield sliceCells(rows, start, count);
      if (wanted === 0) return;
    }
  }

  for await (const part of wanted > 0 ? input.parts() : []) {
    await output.write(first(part));
    if (wanted === 0) break;
  }
  await output.end();
}
