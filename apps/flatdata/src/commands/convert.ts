import { type ConvertOptions, createConverter, type Format } from "@procflow/transforms";
import type { Job } from "../job.js";
import { writeOptions } from "../options.js";
import { openTable, type Table } from "../read/table.js";

/** `<from>2<to>` */
export async function convert(job: Job, to: Format): Promise<void> {
  const { from, flags, sink } = job;
  if (from === "json" && to === "json") {
    const { readJson } = await import("../read/json.js");
    for await (const chunk of await readJson(job)) await sink.send([chunk]);
    return;
  }
  const options = writeOptions(job, to, from === "csv" ? flags.outputSeparator : flags.separator);
  const needsHeader = to === "json" && !flags.keys;
  const table = await openTable(job, needsHeader);
  if (needsHeader && table.header && hasUnfitNames(table.header))
    job.tell(
      "Empty and repeated names in the header get numbered keys. --keys with --skip-lines 1 sets others.",
    );
  await writeTable(job, table, to, options);
}

/** Sends all of a table to the output. */
export async function writeTable(
  { sink }: Job,
  table: Table,
  to: Format,
  options: ConvertOptions,
): Promise<void> {
  const converter = createConverter(table.format, to, { ...table.options, ...options });
  for await (const chunk of table.chunks) await sink.send(converter.write(chunk));
  await sink.send(converter.end());
}

function hasUnfitNames(header: readonly string[]): boolean {
  const names = new Set(header.map((name) => name.trim()));
  return names.has("") || names.size < header.length;
}
