import { UsageError } from "../report/errors.js";
import { outputFormat } from "../write.js";
import { allColumns, findColumns } from "./columns.js";
import { feed } from "./feed.js";
import type { VerbJob } from "./flags.js";
import type { Input } from "./input.js";
import { namesOf, Output } from "./output.js";
import { PASS_ON } from "./work.js";

/** `select` */
export async function select(job: VerbJob, input: Input, list: string): Promise<void> {
  let keep = findColumns(list, input);
  if (job.flags.drop) {
    const dropped = new Set(keep);
    keep = allColumns(input).filter((column) => !dropped.has(column));
    if (keep.length === 0) throw new UsageError("That drops every column. Leave one at least.");
  }
  keepFormat(job, input);
  const output = new Output(job, input, namesOf(input, keep));
  await feed(job, input, { verb: "select", keep }, PASS_ON, output);
  await output.end();
}

/** Scripts rely on the extension of -o having no say in `select`, as it has in the other verbs. */
function keepFormat(job: VerbJob, input: Input): void {
  const { flags } = job;
  const named = outputFormat(job, input.format);
  flags.to ??= input.format === "json" ? "csv" : input.format;
  if (named !== flags.to)
    job.notices.tell(
      `This is ${flags.to}, whatever its name says. --to ${named} writes ${named}.`,
      flags.output,
    );
}
