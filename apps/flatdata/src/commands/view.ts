import type { Job } from "../job.js";
import { counted } from "../report/visible.js";
import { layOut } from "./view-layout.js";

const DEFAULT_ROWS = 20;

/** `view`. It reads no further than it shows, and shows the rows before a fault. */
export async function view(job: Job): Promise<void> {
  const { flags, sink, tell } = job as Job<{ rows?: number }>;
  const table = await job.open();
  const hasHeader = table.header !== undefined;
  const limit = flags.rows ?? DEFAULT_ROWS;
  const wanted = limit + (hasHeader ? 1 : 0);
  const rows = table.header ? [table.header] : [];
  try {
    reading: for await (const part of table.parts()) {
      for (const batch of part) {
        for (const row of batch.toRows()) rows.push(row);
        if (rows.length > wanted) break reading;
      }
    }
  } finally {
    const width = sink.isTerminal ? process.stdout.columns || 80 : Infinity;
    const { lines, hiddenColumns } = await layOut(rows.slice(0, wanted), hasHeader, width);
    await sink.print(lines);
    if (hiddenColumns > 0)
      tell(`The window is too narrow for ${counted(hiddenColumns, "more column")}. Pipe this into less -S.`);
  }
  if (rows.length > wanted && flags.rows === undefined)
    tell(`These are the first ${limit} rows. -n shows more.`);
}
