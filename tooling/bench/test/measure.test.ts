import { createHash } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { matches } from "../src/cases/sections.js";
import { rememberIn } from "../src/data/passed-checks.js";
import { measure, median } from "../src/measure.js";

const node = (script) => [process.execPath, "-e", script];
/** A contestant that claims a time, so that no test depends on a clock. */
const claiming = (name, report) => ({ name, command: node(`fs.writeSync(3, '${JSON.stringify(report)}')`) });
const printing = (name, text, rest = {}) => ({
  name,
  command: node(`process.stdout.write("${text}")`),
  check: { digest: createHash("sha1").update("right").digest("hex") },
  ...rest,
});
const contest = (contestants, targets = []) => ({ targets, setUp: () => ({ amount: 7, contestants }) });

test("the median is the middle value, or the mean of the middle two", () => {
  expect(median([10, 9, 100])).toBe(10);
  expect(median([4, 1, 100, 2])).toBe(3);
  expect(median([5])).toBe(5);
});

test("gives each contestant's time and number of runs", async () => {
  const contestants = [
    claiming("a", { seconds: 1, result: [1] }),
    claiming("b", { seconds: 9, result: [1] }),
  ];
  expect(await measure(contest(contestants), 2)).toEqual({
    amount: 7,
    entries: [
      { name: "a", seconds: 1, runs: 2 },
      { name: "b", seconds: 9, runs: 2 },
    ],
  });
});

test("slow contestants stop early, but later where a target depends on them", async () => {
  const contestants = [
    claiming("a", { seconds: 0.1 }),
    claiming("b", { seconds: 9 }),
    claiming("c", { seconds: 9 }),
  ];
  const { entries } = await measure(contest(contestants, [{ ratio: 2, peers: ["b"] }]));
  expect(entries.map((entry) => entry.runs)).toEqual([5, 3, 1]);
});

test("results that differ fail", async () => {
  const contestants = [claiming("a", { result: { rows: 1 } }), claiming("b", { result: { rows: 2 } })];
  await expect(measure(contest(contestants), 1)).rejects.toThrow('b gave {"rows":2}, but a gave {"rows":1}');
});

test("output that differs from the reference fails", async () => {
  const contestants = [printing("a", "right"), printing("b", "other")];
  await expect(measure(contest(contestants), 1)).rejects.toThrow("b wrote other bytes");
});

test("a peer that may be wrong, and is, is not timed", async () => {
  const contestants = [printing("a", "right"), printing("b", "other", { mayBeWrong: true })];
  const { entries } = await measure(contest(contestants), 1);
  expect(entries).toMatchObject([{ runs: 1 }, { name: "b", wrong: true }]);
});

test("a contestant that crashes fails with its stderr", async () => {
  const crashing = { name: "a", command: node("console.error(6 * 7); process.exit(3)") };
  await expect(measure(contest([crashing]), 1)).rejects.toThrow(/ended with 3:\n42/);
});

test("a filter matches whole parts of an id", () => {
  expect(matches("flatdata/csv2tsv/plain", "csv2tsv")).toBe(true);
  expect(matches("flatdata/csv2tsv/plain", "csv2tsv/plain")).toBe(true);
  expect(matches("tiny/3-rows", "rows")).toBe(false);
});

test("a peer's passed check counts until its version changes, and ours is always made", async () => {
  const folder = mkdtempSync(join(tmpdir(), "procflow-checks-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const echoing = (name) => {
    writeFileSync(join(folder, name), "right");
    const script = `process.stdout.write(fs.readFileSync(${JSON.stringify(join(folder, name))}))`;
    return printing(name, "", { command: node(script) });
  };
  const both = contest([echoing("ours"), echoing("peer")]);
  const run = (version) => measure(both, 1, rememberIn(join(folder, "passed"), version));
  await run("1");
  writeFileSync(join(folder, "peer"), "other");
  expect((await run("1")).entries).toMatchObject([{ runs: 1 }, { runs: 1 }]);
  for (const _ of [1, 2]) await expect(run("2")).rejects.toThrow("peer wrote other bytes");
  writeFileSync(join(folder, "ours"), "other");
  await expect(run("1")).rejects.toThrow("ours wrote other bytes");
});
