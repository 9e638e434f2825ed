import type { Job } from "../job.js";

/** `count` */
export async function count(job: Job): Promise<void> {
  const table = await job.open({ names: false });
  table.narrow({ countOnly: true });
  let rows = 0;
  await table.forEach((batch) => {
    rows += batch.rowCount;
  });
  await job.sink.print([String(rows)]);
  // Spreadsheets save rows that were once in use, and those who count do not expect them.
  const tail = Buffer.from(table.source.latest.subarray(-4096)).toString("latin1");
  if (/[\r\n][,;\t]+[\r\n]*$/.test(tail) && (table.format === "csv" || table.format === "tsv"))
    job.tell("The count includes the empty rows at the end, which hold only separators.");
}
