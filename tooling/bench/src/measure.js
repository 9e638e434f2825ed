import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { digestOf } from "./data/store.js";
import { launch } from "./launch.js";

/** Without --runs: the most runs, the fewest where a target depends on it, and when a slow contestant stops. */
export const schedule = { runs: 5, runsForTarget: 3, seconds: 5 };

/**
 * Checks and then times the contestants of a case, in turns. Gives `{ amount, entries }`, where an entry is
 * `{ name, seconds, runs, peakBytes? }` with the median time, or `{ name, wrong: true }`.
 * Rejects when a contestant fails, writes the wrong bytes or disagrees with another.
 */
export async function measure({ targets, setUp }, fixedRuns) {
  const { amount, contestants } = await setUp();
  const samples = new Map();
  for (const contestant of contestants) if (await passesCheck(contestant)) samples.set(contestant, []);

  const targeted = [contestants[0].name, ...targets.flatMap((target) => target.peers ?? [])];
  let first;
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

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

async function passesCheck({ name, command, check, mayBeWrong }) {
  if (!check) return true;
  const folder = mkdtempSync(join(tmpdir(), "procflow-bench-"));
  try {
    const output = join(folder, "output");
    await launch(check.command ?? command, output);
    if ([check.digest].flat().includes(await digestOf(output))) return true;
    if (mayBeWrong) return false;
    throw new Error(`${name} wrote other bytes than the reference: ${(check.command ?? command).join(" ")}`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function hasRunEnough(runs, isTargeted) {
  const spent = runs.reduce((sum, run) => sum + run.seconds, 0);
  return spent > schedule.seconds && (!isTargeted || runs.length >= schedule.runsForTarget);
}

function summarise(name, runs) {
  if (!runs) return { name, wrong: true };
  const entry = { name, seconds: median(runs.map((run) => run.seconds)), runs: runs.length };
  return runs[0].peakBytes ? { ...entry, peakBytes: Math.max(...runs.map((run) => run.peakBytes)) } : entry;
}
