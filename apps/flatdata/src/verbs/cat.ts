import { Appender } from "@procflow/csv-wasm/cells";
import { UsageError } from "../report/errors.js";
import type { VerbJob } from "./flags.js";
import { flatMap, type Input, partsOf } from "./input.js";
import { Output } from "./output.js";

/** `cat` */
export async function cat(job: VerbJob, input: Input): Promise<void> {
  const { source } = job.flags;
  const { header, keys } = input;
  if (source !== undefined && keys.includes(source.trim()))
    throw new UsageError(`There is a column ${JSON.stringify(source)} already. Give --source another name.`);
  const added = source === undefined ? [] : [source];
  const output = new Output(job, input, {
    header: header && [...header, ...added],
    keys: [...keys, ...added],
  });

  for await (const file of input.files()) {
    const appender = source === undefined ? undefined : new Appender(keys.length, [file.table.path ?? "-"]);
    for await (const part of partsOf(file))
      await output.write(appender ? flatMap(part, (rows) => appender.push(rows)) : part);
    appender?.close();
  }
  await output.end();
}
