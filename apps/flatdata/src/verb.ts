import { type Pass, type Plan, type Step, type TableFormat, withPass } from "@procflow/table/internal";
import type { Command } from "./command.js";
import { VERB_FLAGS } from "./flag-sets.js";
import { type InputRequest, planOf } from "./input.js";
import { isTerminal, STDIN } from "./io/descriptors.js";
import { watchPipedTsv } from "./io/piped-tsv.js";
import type { Job } from "./job.js";
import { outputFormat, writePass } from "./output.js";
import { UsageError } from "./report/errors.js";
import { suggestForOperand } from "./suggestions.js";
import { MissingColumnError } from "./syntax/columns.js";

type RowUse = "reads" | "copies" | "takes";

/** A command that reads a table, applies steps to it, and writes the result. */
export interface Verb<Own> extends Omit<Command<Own>, "run" | "flags"> {
  flags?: Command["flags"];
  /**
   * What it does with a row that is wider than the header. One that `reads` values refuses it, as it would take them
   * from the wrong columns. One that `copies` rows refuses it only for a format that has no place for it.
   */
  rows: RowUse | ((job: Job<Own>) => RowUse);
  /** What it needs of the input besides. */
  request?: InputRequest;
  /** `request` opens a further table in the same way as the first. */
  steps(job: Job<Own>, operand: string, request: InputRequest): Step[];
  /** For a step that needs the whole plan before it: the plan to run in place of that of `steps`. */
  plan?(job: Job<Own>, operand: string, input: Plan): Plan;
  /** In place of the format that the flags and the input ask for. */
  format?(job: Job<Own>, input: TableFormat | undefined): TableFormat;
  /** Shows the result in place of writing it. It returns undefined to have it written after all. */
  show?(job: Job<Own>, pass: Pass, operand: string): Promise<void> | undefined;
}

/** The operand of a verb that takes a list of columns. */
export const COLUMNS: Command["operand"] = [
  "<columns>",
  "names, numbers from 1 and ranges, such as id,3,5-7,9-",
];

export function verb<Own = object>(entry: Verb<Own>): Command<Own> {
  return { files: "many", flags: VERB_FLAGS, ...entry, run: (job, operand) => runVerb(entry, job, operand) };
}

async function runVerb<Own>(entry: Verb<Own>, job: Job<Own>, operand: string): Promise<void> {
  const suggestion = suggestForOperand(entry.name, operand, job.files);
  if (suggestion && (await isTerminal(STDIN))) throw new UsageError(suggestion);
  const target = outputFormat(job, undefined);
  const needsNames = target.needsNames || !target.isText;
  const use = typeof entry.rows === "function" ? entry.rows(job) : entry.rows;
  const keyed = use === "reads" || (use === "copies" && needsNames);
  const request = { ...(keyed && { keyed, keepsNames: !needsNames }), tags: true, ...entry.request };
  try {
    const plan = planOf(job, request, ...entry.steps(job, operand, request));
    await withPass(entry.plan?.(job, operand, plan) ?? plan, async (pass) => {
      if (suggestion && pass.shape.columns.length === 0) throw new UsageError(suggestion);
      const showing = entry.show?.(job, pass, operand);
      if (showing) return showing;
      const tellOfTsv = watchPipedTsv(job, pass.format?.name);
      await writePass(job, pass, (entry.format ?? outputFormat)(job, pass.format));
      tellOfTsv?.();
    });
  } catch (error) {
    throw error instanceof MissingColumnError && suggestion ? new UsageError(suggestion) : error;
  }
}
