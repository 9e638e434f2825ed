import { KindFinder } from "@procflow/csv-wasm/json";
import { typeOfKinds } from "@procflow/csv-wasm/values";
import { type Batch, ParseError } from "@procflow/transforms";
import { TypedJsonWriter } from "@procflow/transforms/table";
import type { Job } from "../job.js";
import { sharedParts } from "../threads/share.js";
import { KindsWork, type Plan } from "../verbs/work.js";

/** `…2json --types`. For "auto" a regular file is read twice, so that no late value can misfit. */
export async function writeTypedJson(job: Job): Promise<void> {
  const { flags, sink } = job;
  const { types, nulls, decimal, array } = flags;
  const readsTwice = types === "auto" && (await job.openSource()).size !== undefined;
  const kinds = readsTwice ? await findKinds(job) : undefined;
  const table = await job.open({ fit: true });
  const { keys, onError, line } = table;
  const writer = new TypedJsonWriter(keys, { types, nulls, decimal, array, kinds, onError }, line);
  function* write(batches: Iterable<Batch>): Generator<Uint8Array> {
    try {
      for (const batch of batches) yield* writer.take(batch);
    } catch (error) {
      yield* writer.flush();
      throw error;
    }
  }
  for await (const batches of sharedParts(job, table, { writer })) await sink.send(write(batches));
  await sink.send(writer.end());
}

/** The kinds of values in each column. Those that hold text from the start are not read to the end. */
async function findKinds(job: Job): Promise<number[]> {
  const { nulls, decimal } = job.flags;
  const kinds = await firstKinds(job);
  const keep = kinds.flatMap((kind, column) => (isSettled(kind) ? [] : column));
  if (keep.length === 0) return kinds;

  const table = await job.open({ fit: true, silent: true });
  const narrowing = table.narrow({ select: keep }) ? { select: keep } : undefined;
  const columns = narrowing ? keep : kinds.map((_, column) => column);
  const plan = {
    verb: "kinds",
    known: columns.map((column) => kinds[column] ?? 0),
    nulls,
    decimal,
  } satisfies Plan;
  const work = new KindsWork(plan);
  await untilFault(async () => {
    for await (const batches of sharedParts(job, table, { plan, work, ...(narrowing && { narrowing }) })) {
      for (const batch of batches) work.push(batch);
    }
  });
  for (const [index, column] of columns.entries()) kinds[column] = work.kinds[index] as number;
  work.close();
  return kinds;
}

async function firstKinds(job: Job): Promise<number[]> {
  const table = await job.open({ fit: true, silent: true });
  const finder = new KindFinder(table.keys.length, job.flags);
  await untilFault(() =>
    // biome-ignore lint/suspicious/useIterableCallbackReturn: a table stops at false
    table.forEach((batch) => {
      finder.add(batch.cells);
      return false;
    }),
  );
  const kinds = Array.from(finder.kinds);
  finder.close();
  return kinds;
}

function isSettled(kinds: number): boolean {
  return kinds !== 0 && typeOfKinds(kinds) === "string";
}

async function untilFault(read: () => Promise<void>): Promise<void> {
  try {
    await read();
  } catch (error) {
    // The last pass meets the same fault, after it has written the rows before it.
    if (!(error instanceof ParseError)) throw error;
  }
}
