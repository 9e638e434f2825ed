import { parseCondition } from "./conditions.js";
import { feed } from "./feed.js";
import type { VerbJob } from "./flags.js";
import type { Input } from "./input.js";
import { tellNotNumbers } from "./not-numbers.js";
import { Output } from "./output.js";
import { FilterWork } from "./work.js";

/** `filter` */
export async function filter(job: VerbJob, input: Input, condition: string): Promise<void> {
  const { and = [], invert, decimal } = job.flags;
  const conditions = [condition, ...and].map((each) => parseCondition(each, input, job));
  const tests = conditions.map(({ test }) => test);
  const plan = { verb: "filter", tests, invert, decimal } as const;
  const work = new FilterWork(plan);
  const output = new Output(job, input);
  input.watch(work.misfits);
  await feed(job, input, plan, work, output);
  await output.end();

  const outcome = invert ? "Such rows do not match, so --invert keeps them." : "Such rows do not match.";
  for (const misfits of work.misfits) tellNotNumbers(job, input, misfits, input.names, outcome);
  const advice = conditions.find(({ ifNoMatch }) => ifNoMatch)?.ifNoMatch;
  if (advice && work.kept === 0) job.tell(`No row matched. ${advice}`);
}
