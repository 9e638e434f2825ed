import { select, type TableFormat, without } from "@procflow/table/internal";
import type { Job } from "../job.js";
import { outputFormat, usualFormat } from "../output.js";
import { columnsIn } from "../syntax/columns.js";
import { COLUMNS, verb } from "../verb.js";

export const selectCommand = verb<{ drop?: boolean }>({
  name: "select",
  summary: "Keep or drop columns, by name, number or range",
  operand: COLUMNS,
  own: { drop: ["--drop", "keep all columns but these"] },
  examples: ["city,total orders.csv", "--drop 1,4- orders.csv -o short.csv", `'id,"Total, net"' orders.csv`],
  rows: "takes",
  steps: ({ flags }, list) => [(flags.drop ? without : select)(columnsIn(list))],
  format: keptFormat,
});

/** Scripts rely on `select` keeping the input's format, whichever text format the name of -o shows. */
function keptFormat(job: Job, input: TableFormat | undefined): TableFormat {
  const named = outputFormat(job, input);
  const kept = job.flags.to === undefined && named.isText ? usualFormat(input) : named;
  if (kept !== named)
    job.notices.tell(
      `This is ${kept.name}, whatever its name says. --to ${named.name} writes ${named.name}.`,
      job.flags.output,
    );
  return kept;
}
