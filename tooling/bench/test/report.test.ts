import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { verdict } from "../src/report/figures.js";
import { openRecord } from "../src/report/record.js";

const result = (seconds) => ({
  amount: 100,
  entries: Object.entries(seconds).map(([name, seconds]) => ({ name, seconds })),
});
const targets = [{ ratio: 2, peers: ["slow", "quick"] }];
const cases = ["a", "b"].map((id) => ({ id, label: `case ${id}`, targets }));
const sections = [{ title: "Rows & more", about: "About.", unit: "MB/s", cases }];
const setup = { command: "pnpm bench --write", machine: "a machine", node: "20" };

function repository() {
  const root = mkdtempSync(join(tmpdir(), "bench-report-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  mkdirSync(join(root, "apps/docs"), { recursive: true });
  const markers = "<!-- figures: written by `pnpm bench --write` -->\nstale\n<!-- end of figures -->";
  writeFileSync(join(root, "apps/docs/benchmarks.md"), `Before\n${markers}\nAfter\n`);
  return {
    open: (changes = {}) =>
      openRecord(root, sections, { setup, versions: { quick: "1.2" }, isPartial: true, ...changes }),
    read: (file = "benchmarks.md") => readFileSync(join(root, "apps/docs", file), "utf8"),
  };
}

test("a ratio is to the fastest named peer, and a near miss is not rounded up", () => {
  expect(verdict(result({ us: 1, slow: 9, quick: 1.999, other: 0.1 }), targets[0])).toEqual({
    measured: "1.99× quick",
    goal: "2×",
    met: false,
  });
  expect(verdict(result({ us: 1, quick: 2 }), targets[0]).met).toBe(true);
});

test("a target whose peers are absent or wrong is neither met nor missed", () => {
  const entries = [
    { name: "us", seconds: 1 },
    { name: "quick", wrong: true },
  ];
  expect(verdict({ entries }, targets[0])).toEqual({ measured: "no slow or quick", goal: "2×" });
});

test("limits on time and memory", () => {
  const entries = [{ name: "us", seconds: 0.03, peakBytes: 90e6 }];
  expect(verdict({ entries }, { ms: 25 })).toMatchObject({ measured: "30.0 ms", met: false });
  expect(verdict({ entries }, { peakMb: 200 })).toMatchObject({ measured: "90.0 MB", met: true });
});

test("a partial run replaces its own rows, and keeps the others and the prose", () => {
  const { open, read } = repository();
  const save = open();
  save("a", result({ us: 1, quick: 4 }));
  save("b", result({ us: 1, quick: 3 }));
  open()("b", result({ us: 2, quick: 1 }));

  expect(read()).toMatch(/^Before\n.*quick 1\.2.*\nAfter\n$/s);
  expect(read()).not.toMatch(/stale|3\.00×/);
  expect(read()).toContain("| Rows & more |  | 0.50× to 4.00× | quick |");
  expect(read().match(/^\| Rows & more:.*/gm)).toEqual(["| Rows & more: case b | 0.50× quick |"]);
  expect(read("public/benchmarks.svg")).toMatch(/Rows &amp; more.*class="ahead spread".*class="behind"/s);
});

test("a faster peer is listed even where the target is met, but the copy loop is not", () => {
  const { open, read } = repository();
  open()("a", result({ us: 1, quick: 4, other: 0.8, "copy loop": 0.1 }));
  expect(read().match(/^\| Rows & more:.*/gm)).toEqual(["| Rows & more: case a | 0.80× other |"]);
});

test("a case that failed loses its old row", () => {
  const { open, read } = repository();
  open()("a", result({ us: 1, quick: 4 }));
  open()("a", undefined);
  expect(read()).not.toContain("4.00×");
});

test("figures from two machines are never mixed", () => {
  const { open, read } = repository();
  open()("a", result({ us: 1, quick: 4 }));
  const elsewhere = { setup: { ...setup, machine: "another" } };
  expect(() => open(elsewhere)).toThrow("run without a filter");
  open({ ...elsewhere, isPartial: false })("b", result({ us: 1, quick: 3 }));
  expect(read()).not.toContain("4.00×");
});
