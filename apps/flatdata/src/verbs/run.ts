import { existsSync } from "node:fs";
import { OutOfRoomError } from "@procflow/csv-wasm/cells";
import { MAX_FIELDS } from "@procflow/csv-wasm/options";
import { isTerminal, STDIN } from "../io/descriptors.js";
import type { OpenRequest } from "../read.js";
import { InputError, UsageError } from "../report/errors.js";
import { suggestForOperand } from "../suggestions.js";
import { outputFormat } from "../write.js";
import { cat } from "./cat.js";
import { MissingColumnError } from "./columns.js";
import { checkCondition } from "./conditions.js";
import { filter } from "./filter.js";
import type { VerbJob } from "./flags.js";
import { frequency } from "./frequency.js";
import { head } from "./head.js";
import { headers } from "./headers.js";
import { Input } from "./input.js";
import { join } from "./join.js";
import { Output } from "./output.js";
import { watchPipedTsv } from "./piped-tsv.js";
import { select } from "./select.js";
import { sort } from "./sort.js";
import { stats } from "./stats.js";

type Verb = (job: VerbJob, input: Input, operand: string) => Promise<void>;

// What measures text, and what makes hashes, are slow to load.
const partition: Verb = async (...args) => (await import("./partition.js")).partition(...args);
const view: Verb = async (job, input) => (await import("./view.js")).view(job, input);
const VERBS = {
  cat,
  filter,
  frequency,
  head,
  headers,
  join,
  partition,
  select,
  sort,
  stats,
  view,
} satisfies Record<string, Verb>;

export type VerbName = keyof typeof VERBS;

/** In a row that is wider than the header, these would read a value from the wrong column. */
const READ_VALUES: readonly VerbName[] = ["filter", "frequency", "join", "partition", "sort", "stats"];
const COPY_ROWS: readonly VerbName[] = ["cat", "head"];
const WRITE_NO_TABLE: readonly VerbName[] = ["headers", "partition", "view"];

const TOO_MUCH: Partial<Record<VerbName, string>> = {
  frequency:
    "There are too many distinct values to count in memory. Use filter to count a part of them at a time.",
  stats:
    "There are too many groups to hold in memory. Name fewer columns with --select, or use filter to take a part of the groups at a time.",
  join: "The right file is too large to hold in memory. Put the smaller file on the right, or select fewer of its columns first.",
  partition:
    "There is not enough memory for the rows and their distinct values. Lower --memory, or choose a column with fewer values.",
  sort: "There is not enough memory for the rows. Lower --memory.",
};

/** Opens the input, and runs a verb on it. */
export async function runVerb(name: VerbName, job: VerbJob, operand: string): Promise<void> {
  const suggestion = suggestForOperand(name, operand, job.files);
  if (suggestion && (await isTerminal(STDIN))) throw new UsageError(suggestion);
  // A missing file is a sign of arguments out of place, which its own error tells better.
  const isInOrder = !suggestion && job.files.every((file) => file === undefined || existsSync(file));
  if (name === "filter" && isInOrder)
    for (const each of [operand, ...(job.flags.and ?? [])]) checkCondition(each);
  const input = await Input.open(job, name === "join" ? [0] : undefined, requestFor(name, job));
  const tellOfTsv = WRITE_NO_TABLE.includes(name) ? undefined : watchPipedTsv(job, input.format);
  try {
    if (input.keys.length > 0 || name === "view" || name === "headers")
      await VERBS[name](job, input, operand);
    else if (suggestion) throw new UsageError(suggestion);
    // An empty input has no header to check the columns against, and gives an empty output.
    else if (name !== "partition") await new Output(job, input).end();
    tellOfTsv?.();
  } catch (error) {
    if (error instanceof MissingColumnError && suggestion) throw new UsageError(suggestion);
    const problem = error instanceof OutOfRoomError && TOO_MUCH[name];
    throw problem ? new InputError(problem) : error;
  }
}

function requestFor(name: VerbName, job: VerbJob): OpenRequest {
  if (name === "view") return { maxFields: MAX_FIELDS };
  const toJson = outputFormat(job, "csv") === "json";
  // JSON has no place for a value past the last column.
  const fit = READ_VALUES.includes(name) || (toJson && COPY_ROWS.includes(name));
  return fit ? { fit, keepsNames: !toJson } : {};
}
