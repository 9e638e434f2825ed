import { objectsSource, type Pass, withPass } from "@procflow/table/internal";
import type { Job } from "../job.js";
import { outputFormat, writePass } from "../output.js";
import { visible } from "../report/visible.js";
import { verb } from "../verb.js";

export const headersCommand = verb({
  name: "headers",
  summary: "List the columns, numbered",
  examples: ["orders.csv", "jan.csv feb.csv"],
  rows: "takes",
  steps: () => [],
  show: listColumns,
});

/** A list to read, unless a format or a file is asked for. */
function listColumns(job: Job, { shape, format, settings }: Pass): Promise<void> {
  const rows = shape.columns.map(({ label }, index) => ({ number: index + 1, column: label }));
  if (job.flags.to === undefined && job.flags.output === undefined) {
    const width = String(rows.length).length;
    return job.print(
      rows.map(({ number, column }) => `${String(number).padStart(width)}  ${visible(column)}`),
    );
  }
  const plan = { source: objectsSource(rows, ["number", "column"]), steps: [], settings };
  return withPass(plan, (pass) => writePass(job, pass, outputFormat(job, format)));
}
