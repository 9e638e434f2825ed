import {
  type FormatOptions,
  formatNamed,
  optionsOf,
  type Pass,
  type Shape,
  type TableFormat,
  WRITE_OPTIONS,
  writeRows,
} from "@procflow/table/internal";
import type { Format, Repair } from "@procflow/transforms";
import { keysOfHeader } from "@procflow/transforms/internal";
import { TableWriter, type TableWriterOptions } from "@procflow/transforms/table";
import { optionsFrom } from "./flags.js";
import { outputChoice } from "./io/open-sink.js";
import type { Job } from "./job.js";
import { UsageError } from "./report/errors.js";
import { asUsageError, describePlace } from "./report/spelling.js";

/** The format that a verb writes: that of --to, else that of the name of -o, else the usual one for the input. */
export function outputFormat({ flags }: Job, input: TableFormat | undefined): TableFormat {
  return outputChoice(flags).format ?? usualFormat(input);
}

/** The format that rows from such an input are written in when none is named. */
export function usualFormat(input: TableFormat | undefined): TableFormat {
  return formatNamed(input?.writtenAs ?? input?.name ?? "csv");
}

/** Writes all rows of a pass to the job's output. */
export function writePass(
  job: Job,
  pass: Pass,
  format: TableFormat,
  more: FormatOptions = {},
): Promise<void> {
  if (format.isBinary && job.isOnTerminal)
    throw new UsageError(`${format.name} is not text, so it does not go to a terminal. Name a file with -o.`);
  const options = { ...writeOptions(job, format, pass.shape, pass.format), ...more };
  tellOfLines(job, format, options, (pass.format?.name ?? job.formatOf()) === "json");
  return writeRows(pass, job.sink, format, options);
}

/** Warns if JSON Lines go to a file whose name promises one JSON value. */
export function tellOfLines(
  { flags, notices }: Job,
  format: TableFormat,
  { array }: FormatOptions,
  arrayDescribesInput = false,
): void {
  if (format.name !== "json" || array || !outputChoice({ output: flags.output, to: "json" }).array) return;
  const advice = arrayDescribesInput
    ? "flatdata json2json --array turns it into one array."
    : "--array writes one array.";
  notices.tell(`This is JSON Lines, which JSON.parse refuses. ${advice}`, flags.output);
}

/** The flags as the options of a format's writer. Throws a `UsageError` if they contradict each other. */
export function writeOptions(
  job: Job,
  format: TableFormat,
  shape?: Shape,
  input?: TableFormat,
): FormatOptions {
  const { flags } = job;
  const given = optionsFrom(flags, optionsOf(format, WRITE_OPTIONS));
  const { quoteAll: quotedFields } = flags;
  const [from, to] = [input?.name ?? job.formatOf(), format.name];
  if (to === "json") {
    const keys =
      shape && keysOfHeader(shape.columns.map(({ key, label }) => (shape.hasHeader ? label : key)));
    // Where the input is JSON, --array describes the input, unless the name of the output asks for an array too.
    const isArray = flags.array && (from !== "json" || outputChoice({ output: flags.output, to }).array);
    return { ...given, array: isArray, keys };
  }
  const text = { ...given, crlf: given.crlf === true };
  let options: TableWriterOptions = given;
  if (to === "csv") options = { ...text, sniffable: true };
  if (to === "tsv") {
    if (quotedFields && from !== "tsv" && (flags.tsv ?? "quoted") !== "quoted")
      throw new UsageError(`-q writes quoted TSV, which --tsv ${flags.tsv} is not.`);
    const onRepair = flags.strict ? undefined : (repair: Repair) => job.tell(describeRepair(repair));
    options = { ...text, dialect: quotedFields ? "quoted" : flags.tsv, onRepair };
  }
  if (format.isText)
    asUsageError(() => new TableWriter(to as Format, options, undefined).close(), WRITE_OPTIONS);
  return { ...options };
}

/** Whether a summary is for the eye, and not for another program. */
export function isShown({ isOnTerminal, flags }: Job, { shape }: Pass): boolean {
  return isOnTerminal && flags.to === undefined && shape.columns.length > 0;
}

/** What was done, where it was first done, and the flags that control it. */
function describeRepair(repair: Repair): string {
  return repair.kind === "blank-line"
    ? `Empty rows are written as blank lines, which readers skip, first at row ${repair.row}. --tsv quoted keeps them; --strict refuses them.`
    : `Tabs and line breaks in fields are written as \\t, \\n and \\r, first at ${describePlace(repair)}. --tsv escaped or --tsv quoted reads back exactly; --strict refuses them.`;
}
