import type { Format, Repair } from "@procflow/transforms";
import { formatOfName, TableWriter, type TableWriterOptions } from "@procflow/transforms/table";
import type { FileTable, Job } from "./job.js";
import { UsageError } from "./report/errors.js";
import { asUsageError, describePlace } from "./report/spelling.js";
import { sharedParts } from "./threads/share.js";

/** The format that a command writes if it reads any: --to, else the extension of -o, else the input's. */
export function outputFormat({ flags }: Job, input: Format): Format {
  return flags.to ?? formatOfName(flags.output) ?? (input === "json" ? "csv" : input);
}

/** A writer that starts with the header, with the writing flags applied. */
export function openOutput(
  job: Job,
  to: Format,
  header: readonly string[] | undefined,
  more: TableWriterOptions = {},
): TableWriter {
  return new TableWriter(to, { ...writeOptions(job, to), ...more }, header);
}

/** Sends all rows of a table to the output, and ends it. */
export async function copyTable(job: Job, table: FileTable, writer: TableWriter): Promise<void> {
  const { sink } = job;
  await sink.send(writer.flush());
  for await (const batches of sharedParts(job, table, { writer }))
    await sink.send(writer.writeBatches(batches));
  await sink.send(writer.end());
}

/** The flags as the options of the writer of `to`. Throws a `UsageError` if they contradict each other. */
export function writeOptions(job: Job, to: Format): TableWriterOptions {
  const { flags, source } = job;
  const { crlf = false, bom, escapeFormulas, quoteAll: quotedFields } = flags;
  const from = source?.format ?? job.formatOf();
  const text = { crlf, bom, escapeFormulas, quotedFields };
  let options: TableWriterOptions = {};
  if (to === "json") options = { array: from === "json" ? undefined : flags.array };
  if (to === "csv") options = { ...text, separator: flags.outputSeparator, sniffable: true };
  if (to === "tsv") {
    if (quotedFields && from !== "tsv" && (flags.tsv ?? "quoted") !== "quoted")
      throw new UsageError(`-q writes quoted TSV, which --tsv ${flags.tsv} is not.`);
    const onRepair = flags.strict ? undefined : (repair: Repair) => job.tell(describeRepair(repair));
    options = { ...text, dialect: quotedFields ? "quoted" : flags.tsv, onRepair };
  }
  asUsageError(() => new TableWriter(to, options, undefined).close());
  return options;
}

/** What was done, where it was first done, and the flags that control it. */
function describeRepair(repair: Repair): string {
  return repair.kind === "blank-line"
    ? `Empty rows are written as blank lines, which readers skip, first at row ${repair.row}. --tsv quoted keeps them; --strict refuses them.`
    : `Tabs and line breaks in fields are written as \\t, \\n and \\r, first at ${describePlace(repair)}. --tsv escaped or --tsv quoted reads back exactly; --strict refuses them.`;
}
