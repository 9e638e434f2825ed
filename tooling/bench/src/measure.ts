import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Case, Entry, Result } from "./cases/case.js";
import type { Contestant } from "./cases/contestant.js";
import { digestOf } from "./data/digest.js";
import type { Remember } from "./data/passed-checks.js";
import { openStore } from "./data/store.js";
import { launch, type Run } from "./launch.js";

/** Without --runs: the most runs, the fewest where a target depends on it, and when a slow contestant stops. */
export const schedule = { runs: 5, runsForTarget: 3, seconds: 2 };

/**
 * Checks and then times the contestants of a case, in turns.
 * Rejects when a contestant fails, writes the wrong bytes or disagrees with another.
 */
export async function measure(
  { targets, setUp }: Pick<Case, "targets" | "setUp">,
  askedRuns?: number,
  remember: Remember = (_, check) => check(),
): Promise<Result> {
  const { amount, contestants, runs: ownRuns } = await setUp();
  const fixedRuns = askedRuns ?? ownRuns;
  const samples = new Map<Contestant, Run[]>();
  for (const contestant of contestants) {
    const check = () => passesCheck(contestant, remember);
    // Our own code changes from run to run, and the peers do not.
    const isOurs = contestant === contestants[0];
    if (await (isOurs ? check() : remember([contestant], check))) samples.set(contestant, []);
  }

  const targeted = [
    contestants[0]?.name,
    ...targets.flatMap((target) => ("peers" in target ? target.peers : [])),
  ];
  let first: { name: string; result: unknown } | undefined;
  for (let round = 0; round < (fixedRuns ?? schedule.runs); round++) {
    for (const [{ name, command }, runs] of samples) {
      if (!fixedRuns && hasRunEnough(runs, targeted.includes(name))) continue;
      const run = await launch(command);
      first ??= { name, result: run.result };
      if (!isDeepStrictEqual(run.result, first.result)) {
        throw new Error(
          `${name} gave ${JSON.stringify(run.result)}, but ${first.name} gave ${JSON.stringify(first.result)}.`,
        );
      }
      runs.push(run);
    }
  }
  return { amount, entries: contestants.map((one) => summarise(one.name, samples.get(one))) };
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] as number) + (sorted[sorted.length >> 1] as number)) / 2;
}

async function passesCheck(
  { name, command, check, mayBeWrong }: Contestant,
  remember: Remember,
): Promise<boolean> {
  if (!check) return true;
  const folder = mkdtempSync(join(tmpdir(), "procflow-bench-"));
  try {
    const output = join(folder, "output");
    await launch(check.command ?? command, output);
    const { view = "bytes" } = check;
    const bytes = await digestOf(output);
    const isRight = (digest: string) => [check.digest].flat().includes(digest);
    // A view is parsed in a process of its own, as a large harness is slow to start children.
    const viewIsRight = async () => isRight(await openStore(folder).digest(output, {}, view));
    if (view === "bytes" ? isRight(bytes) : await remember([bytes, check], viewIsRight)) return true;
    if (mayBeWrong) return false;
    throw new Error(`${name} wrote other bytes than the reference: ${(check.command ?? command).join(" ")}`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function hasRunEnough(runs: Run[], isTargeted: boolean): boolean {
  const spent = runs.reduce((sum, run) => sum + run.seconds, 0);
  return spent > schedule.seconds && (!isTargeted || runs.length >= schedule.runsForTarget);
}

function summarise(name: string, runs: Run[] | undefined): Entry {
  if (!runs) return { name, wrong: true };
  const entry = { name, seconds: median(runs.map((run) => run.seconds)), runs: runs.length };
  const peakBytes = Math.max(...runs.map((run) => run.peakBytes ?? 0));
  return peakBytes > 0 ? { ...entry, peakBytes } : entry;
}
