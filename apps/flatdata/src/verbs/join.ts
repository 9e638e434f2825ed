import { Joiner } from "@procflow/csv-wasm/cells";
import { UsageError } from "../report/errors.js";
import { counted } from "../report/visible.js";
import { allColumns, findColumns, MissingColumnError } from "./columns.js";
import type { VerbJob } from "./flags.js";
import { flatMap, Input } from "./input.js";
import { namesOf, Output, withNames } from "./output.js";

/** `join`. The rows keep the order of the left file, and the partners of each that of the right. */
export async function join(job: VerbJob, left: Input, list: string): Promise<void> {
  const { rightColumn, left: keepsUnmatched = false } = job.flags;
  const leftKeys = keysIn(left, list, `${job.files[0] ?? "stdin"}: `, "");
  const right = await Input.open(job, [1], left.request);
  const advice = rightColumn === undefined ? " --right-column names it for that file." : "";
  const rightKeys =
    right.keys.length === 0
      ? leftKeys
      : keysIn(right, rightColumn ?? list, `${job.files[1] ?? "stdin"}: `, advice);
  if (leftKeys.length !== rightKeys.length)
    throw new UsageError(
      `The key is ${counted(leftKeys.length, "column")} on the left and ${rightKeys.length} on the right. Make them as many.`,
    );

  const joiner = new Joiner(
    { width: left.keys.length, keys: leftKeys },
    { width: right.keys.length, keys: rightKeys },
    keepsUnmatched,
  );
  for await (const part of right.parts()) for (const rows of part) joiner.addRight(rows);

  const added = namesOf(
    right,
    allColumns(right).filter((column) => !rightKeys.includes(column)),
  );
  const keys = left.header
    ? withNames(left.keys, added.keys)
    : [...left.keys, ...added.keys].map((_, at) => `column_${at + 1}`);
  const output = new Output(job, left, {
    header: left.header && withNames(left.header, added.header ?? added.keys),
    keys,
  });
  for await (const part of left.parts()) await output.write(flatMap(part, (rows) => joiner.push(rows)));
  await output.end();

  if (joiner.matchedByEmpty > 0)
    job.tell(
      `${counted(joiner.matchedByEmpty, "row")} matched by an empty key. To keep those apart, filter them out of the right file.`,
    );
}

function keysIn(input: Input, list: string, file: string, advice: string): number[] {
  try {
    return findColumns(list, input);
  } catch (error) {
    throw error instanceof MissingColumnError ? new UsageError(file + error.message + advice) : error;
  }
}
