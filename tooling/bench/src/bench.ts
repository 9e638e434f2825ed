// pnpm bench: builds the packages, installs the peers, and measures. See `usage`.
import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { $, fs, type ProcessPromise, path, which } from "zx";
import type { Case, Result, Section } from "./cases/case.js";
import { contestantsFolder } from "./cases/contestant.js";
import { allSections, matches } from "./cases/sections.js";
import { rememberIn } from "./data/passed-checks.js";
import { openStore } from "./data/store.js";
import { measure } from "./measure.js";
import { outcome, verdicts } from "./report/figures.js";
import { openRecord } from "./report/record.js";
import { describeSetup } from "./report/setup.js";
import { describeResult } from "./report/terminal.js";

const usage = `Usage: pnpm bench [filter…] [options]

  filter      Run the cases whose id has this part, such as rows, csv2tsv or rows/plain
  --list      Show the ids, and run nothing
  --mb N      The size of the generated files, from 1 to 500 (200)
  --runs N    Time every contestant N times (5, and fewer for slow ones)
  --data DIR  Where generated files are kept (PROCFLOW_BENCH_DATA, or tooling/bench/.data)
  --prepare   Build, install and make the data, and time nothing
  --write     Put the figures into apps/docs/benchmarks.md and its chart`;

const root = fileURLToPath(new URL("../../../", import.meta.url));
const tool = $({ cwd: root, preferLocal: true, quiet: true });

try {
  await main(readArguments());
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}

async function main({
  filters,
  mb,
  runs,
  data,
  write,
  prepare,
  list,
  help,
}: ReturnType<typeof readArguments>) {
  if (help) return console.log(usage);
  const hasMiller = Boolean(await which("mlr", { nothrow: true }));
  const store = openStore(data, (name) => console.error(`(making ${name})`));
  const sections = allSections({ store, mb, hasMiller });
  const chosen = choose(sections, filters);
  if (list) return console.log(chosen.map(({ id }) => id).join("\n"));
  const isPartial = chosen.length < choose(sections, []).length;
  const save = write && openRecord(root, sections, { ...describeSetup({ mb, runs, hasMiller }), isPartial });
  if (!hasMiller) console.error("Miller is skipped: mlr is not on the PATH.");
  await step(
    "The build failed",
    tool`turbo run build --filter=@procflow/bench^... --output-logs=errors-only`,
  );
  await installPeers();
  await step("The contestants do not compile", tool`tsc --project ${contestantsFolder}`);
  await makeData(chosen);
  if (prepare) return;

  const remember = rememberIn(path.join(data, "passed"), await versionOfPeers(hasMiller));
  const results: Record<string, Result> = {};
  const outcomes: string[] = [];
  for (const one of chosen) {
    try {
      const result = await measure(one, runs ?? one.runs, remember);
      results[one.id] = result;
      console.log(describeResult(one, result, one.unit));
      if (one.targets.length > 0) outcomes.push(...verdicts(result, one.targets).map(outcome));
    } catch (error) {
      console.error(`${one.id} FAILED: ${(error as Error).message}`);
    }
    // After each case, so that an interrupted run keeps what it has measured.
    if (save) save(one.id, results[one.id]);
  }
  const count = (word: string) => outcomes.filter((one) => one === word).length;
  console.log(`\nTargets: ${count("met")} met, ${count("missed")} missed.`);
  if (save) await tool`biome format --write tooling/bench/results.json`;
  const failed = chosen.filter(({ id }) => !results[id]).map(({ id }) => id);
  if (failed.length > 0) throw new Error(`Failed: ${failed.join(", ")}`);
}

function readArguments() {
  const [text, flag] = [{ type: "string" }, { type: "boolean" }] as const;
  const options = { mb: text, runs: text, data: text, write: flag, prepare: flag, list: flag, help: flag };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const integer = (name: "mb" | "runs", most: number) => {
    if (values[name] === undefined) return undefined;
    const value = Number(values[name]);
    if (Number.isInteger(value) && value >= 1 && value <= most) return value;
    throw new Error(`--${name} must be a whole number from 1 to ${most}, but got "${values[name]}".`);
  };
  const data = values.data ?? process.env.PROCFLOW_BENCH_DATA ?? path.join(root, "tooling/bench/.data");
  // The reference holds a file as one string, and those end at 512 MiB.
  return {
    ...values,
    filters: positionals,
    mb: integer("mb", 500) ?? 200,
    runs: integer("runs", 1000),
    data: path.resolve(data),
  };
}

function choose(sections: Section[], filters: string[]) {
  const cases = sections.flatMap(({ cases, unit }) => cases.map((one) => ({ ...one, unit })));
  const unknown = filters.find((filter) => !cases.some(({ id }) => matches(id, filter)));
  if (unknown !== undefined) throw new Error(`No case matches "${unknown}". See pnpm bench --list.`);
  return cases.filter(({ id }) => filters.length === 0 || filters.some((filter) => matches(id, filter)));
}

async function step(problem: string, running: ProcessPromise): Promise<void> {
  const { ok, stdall } = await running.nothrow();
  if (!ok) throw new Error(`${problem}:\n${stdall}`);
}

async function installPeers(): Promise<void> {
  const lock = await fs.readFile(path.join(contestantsFolder, "package-lock.json"), "utf8");
  const installed = path.join(contestantsFolder, "node_modules/.installed-lock");
  if (fs.existsSync(installed) && (await fs.readFile(installed, "utf8")) === lock) return;
  console.error("(installing the peers)");
  // On Node 20 npm leaves out the binary of Polars unless it is named, and on other systems refuses it unless forced.
  await $({ cwd: contestantsFolder, quiet: true })`npm ci --force --no-audit --no-fund`;
  await fs.writeFile(installed, lock);
}

/** A text that changes with any peer, or with the code that calls it. */
async function versionOfPeers(hasMiller: boolean): Promise<string> {
  const names = (await fs.readdir(contestantsFolder)).filter((name) => /\.(c?ts|json)$/.test(name)).sort();
  const texts = names.map((name) => fs.readFileSync(path.join(contestantsFolder, name), "utf8"));
  return [process.version, hasMiller ? await tool`mlr --version`.text() : "", ...texts].join("\n");
}

/** Fills the store before any timing, on several cores. Each maker holds a whole file, so four are enough. */
async function makeData(cases: Case[]): Promise<void> {
  const waiting = cases.values();
  const work = async () => {
    for (const { setUp } of waiting) await setUp();
  };
  await Promise.all(Array.from({ length: Math.min(4, availableParallelism()) }, work));
}
