import type { Job } from "../job.js";
import { forEachBatch, openTable } from "../read/table.js";

/** `count` */
export async function count(job: Job): Promise<void> {
  const hasHeader = job.flags.header !== false;
  let rows = 0;
  await forEachBatch(await openTable(job, hasHeader), (batch) => {
    rows += batch.rowCount;
    return true;
  });
  await job.sink.print([String(hasHeader ? Math.max(rows - 1, 0) : rows)]);
}
