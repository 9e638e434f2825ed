import type { Format } from "@procflow/transforms";
import { compactJson } from "@procflow/transforms/table";
import type { Job } from "../job.js";
import { readOptions } from "../read.js";
import { UsageError } from "../report/errors.js";
import { copyTable, openOutput, writeOptions } from "../write.js";

/** `<from>2<to>` */
export async function convert(job: Job, to: Format): Promise<void> {
  const { flags } = job;
  const from = job.formatOf();
  if (flags.separator !== undefined && from !== "csv" && to !== "csv")
    job.tell("-d has no effect, as neither the input nor the output is CSV.");
  if (to === "json" && !flags.array && /\.json(\.gz)?$/i.test(flags.output ?? ""))
    job.notices.tell("This is JSON Lines, which JSON.parse refuses. --array writes one array.", flags.output);
  if (from === "json" && to === "json") return copyJson(job);

  // In a conversion to CSV from anything else, -d is the output's.
  if (from !== "csv") flags.outputSeparator = flags.separator;
  // Flags that contradict each other are refused before any wait for input.
  writeOptions(job, to);
  if (to === "json" && flags.types) return (await import("./typed-json.js")).writeTypedJson(job);
  if (to === "json" && (flags.nulls || flags.decimal))
    throw new UsageError("--nulls and --decimal need --types, as without it every value is a string.");
  const table = await job.open(to === "json" ? { fit: true } : { header: false, names: from === "json" });
  await copyTable(job, table, openOutput(job, to, to === "json" ? table.keys : table.header));
}

async function copyJson(job: Job): Promise<void> {
  const options = { ...readOptions(job), array: undefined };
  const source = (await job.openSource()).asTableSource();
  for await (const part of compactJson(source, options, job.flags.array)) await job.sink.send(part);
}
