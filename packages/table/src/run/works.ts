import type { Task, Work } from "../plan/step.js";
import { AggregateWork } from "../steps/aggregate.js";
import { CastWork } from "../steps/cast.js";
import { CountWork } from "../steps/count.js";
import { LastRowsWork } from "../steps/dedupe.js";
import { DeriveWork } from "../steps/derive.js";
import { FillWork } from "../steps/fill.js";
import { FilterWork } from "../steps/filter.js";
import { FrequencyWork } from "../steps/frequency.js";
import { KindsWork } from "../steps/kinds.js";
import { ReshapeWork } from "../steps/reshape.js";
import { StatsWork } from "../steps/stats.js";
import { WhereWork } from "../steps/where-work.js";

/** The works that other threads can do, by the name in their task. */
const WORKS: Record<string, new (settings: never) => Work> = {
  aggregate: AggregateWork,
  cast: CastWork,
  count: CountWork,
  derive: DeriveWork,
  fill: FillWork,
  filter: FilterWork,
  frequency: FrequencyWork,
  kinds: KindsWork,
  lastRows: LastRowsWork,
  reshape: ReshapeWork,
  stats: StatsWork,
  where: WhereWork,
};

export function startWork({ name, settings }: Task): Work {
  return new (WORKS[name] as new (settings: unknown) => Work)(settings);
}
