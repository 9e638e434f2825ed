import type { Job } from "../job.js";
import { sharedParts } from "../threads/share.js";

/** `count` */
export async function count(job: Job): Promise<void> {
  let rows = 0;
  const table = await job.open({ names: false, onLateKey: () => rows++ });
  const narrowing = { countOnly: true } as const;
  table.narrow(narrowing);
  const onRows = (count: number) => {
    rows += count;
  };
  for await (const batches of sharedParts(job, table, { narrowing, onRows })) {
    for (const batch of batches) onRows(batch.rowCount);
  }
  await job.sink.print([String(rows)]);
  // Spreadsheets save rows that were once in use, and those who count do not expect them.
  const tail = Buffer.from(table.source.latest.subarray(-4096)).toString("latin1");
  if (/[\r\n][,;\t]+[\r\n]*$/.test(tail) && (table.format === "csv" || table.format === "tsv"))
    job.tell("The count includes the empty rows at the end, which hold only separators.");
}
