import { asBuffer } from "../io/chunks.js";
import type { Job } from "../job.js";
import { forEachBatch, openTable } from "../read/table.js";

/** `count` */
export async function count(job: Job): Promise<void> {
  const table = await openTable(job, job.flags.header !== false);
  let rows = 0;
  await forEachBatch(table, (batch) => {
    rows += batch.rowCount;
    return true;
  });
  await job.sink.print([String(table.hasHeader ? Math.max(rows - 1, 0) : rows)]);
  // Spreadsheets save rows that were once in use, and those who count do not expect them.
  const tail = asBuffer(job.source.latest.subarray(-4096)).toString("latin1");
  if (/[\r\n][,;\t]+[\r\n]*$/.test(tail) && (job.from === "csv" || job.from === "tsv"))
    job.tell("The count includes the empty rows at the end, which hold only separators.");
}
