import { findColumns } from "./columns.js";
import { feed } from "./feed.js";
import type { VerbJob } from "./flags.js";
import type { Input } from "./input.js";
import { isShown, namesOf, Output, withNames } from "./output.js";
import { FrequencyWork } from "./work.js";

/** `frequency` */
export async function frequency(job: VerbJob, input: Input, list: string): Promise<void> {
  const keep = findColumns(list, input);
  const chosen = namesOf(input, keep);
  const header = withNames(chosen.header ?? chosen.keys, ["count"]);
  const work = new FrequencyWork();
  await feed(job, input, { verb: "frequency", keep }, work);

  const results = work.commonest(job.flags.rows);
  if (isShown(job)) return (await import("./show.js")).showCounts(job, header, results);
  const output = new Output(job, input, { header, keys: header }, [keep.length]);
  await output.write(results);
  await output.end();
}
