import fc from "fast-check";
import { expect, test } from "vitest";
import { readTable, tableOf } from "../../src/index.js";
import { planOf, Table } from "../../src/table.js";
import { folderWith } from "../folder.js";
import { csvTable } from "../support/tables.js";

// Quarters add up exactly as doubles, so the model needs no tolerance.
const row = fc.record({
  k: fc.constantFrom("a", "b", "", "é", "a key of more than sixteen bytes", "x,y"),
  c: fc.constantFrom("p", "q", "", "a text of more than eight bytes"),
  n: fc.oneof(
    fc.constant(""),
    fc.integer({ min: -40, max: 40 }).map((quarters) => String(quarters / 4)),
  ),
});
const someRows = fc
  .array(row, { maxLength: 60, size: "max" })
  .map((rows) => rows.map((each) => ({ ...each })));
const toLines = (rows) => rows.map(({ k, c, n }) => `"${k}",${c},${n}\n`).join("");

function groupsOf(rows, ...names) {
  const groups = new Map();
  for (const each of rows) {
    const key = names.map((name) => each[name]).join("|");
    groups.set(key, [...(groups.get(key) ?? []), each]);
  }
  return [...groups.values()];
}

const present = (rows, name) => rows.map((each) => each[name]).filter((text) => text !== "");
const numbersOf = (rows) =>
  present(rows, "n")
    .map(Number)
    .sort((a, b) => a - b);
const sumOf = (rows) => (numbersOf(rows).length > 0 ? numbersOf(rows).reduce((a, b) => a + b) : null);
const keepRanks = (rows, names, pick) => {
  const kept = new Set(groupsOf(rows, ...names).flatMap(pick));
  return rows.filter((each) => kept.has(each));
};

function quantile(sorted, fraction) {
  const at = (sorted.length - 1) * fraction;
  return sorted.length === 0
    ? null
    : sorted[Math.floor(at)] + (sorted[Math.ceil(at)] - sorted[Math.floor(at)]) * (at % 1);
}

const RESULTS = {
  rows: "count()",
  count: "count(n)",
  sum: "sum(n)",
  mean: "mean(n)",
  min: "min(n)",
  max: "max(n)",
  top: "max(c)",
  median: "median(n)",
  p25: "p25(n)",
  distinct: "distinct(c)",
  first: "first(c)",
  last: "last(c)",
} as const;

function resultsOf(rows) {
  const [numbers, texts] = [numbersOf(rows), present(rows, "c")];
  return {
    rows: rows.length,
    count: numbers.length,
    sum: sumOf(rows),
    mean: numbers.length > 0 ? sumOf(rows) / numbers.length : null,
    min: numbers[0] ?? null,
    max: numbers.at(-1) ?? null,
    top: texts.toSorted().at(-1) ?? null,
    median: quantile(numbers, 0.5),
    p25: quantile(numbers, 0.25),
    distinct: new Set(texts).size,
    first: texts[0] ?? "",
    last: texts.at(-1) ?? "",
  };
}

/** Each step, and what it does to an array. */
const STEPS = {
  aggregate: [(table) => table.aggregate(RESULTS), (rows) => [resultsOf(rows)]],
  "aggregate by": [
    (table) => table.aggregate(RESULTS, { by: "k" }),
    (rows) => groupsOf(rows, "k").map((group) => ({ k: group[0].k, ...resultsOf(group) })),
  ],
  pivot: [
    (table) => table.aggregate({ s: "sum(n)" }, { by: "k", pivot: "c" }),
    (rows) =>
      groupsOf(rows, "k").map((group) => ({
        k: group[0].k,
        ...Object.fromEntries(
          groupsOf(rows, "c").map(([{ c }]) => [c || "(empty)", sumOf(group.filter((each) => each.c === c))]),
        ),
      })),
  ],
  frequency: [
    (table) => table.frequency("c", "k"),
    (rows) =>
      groupsOf(rows, "c", "k")
        .map(([{ c, k }, ...more]) => ({ c, k, count: more.length + 1 }))
        .sort((a, b) => b.count - a.count),
  ],
  stats: [
    (table) => table.stats({ select: "n", by: "k" }).select("k", "count", "sum"),
    (rows) =>
      groupsOf(rows, "k").map((group) => ({
        k: group[0].k,
        count: numbersOf(group).length,
        sum: sumOf(group),
      })),
  ],
  dedupe: [(table) => table.dedupe(), (rows) => keepRanks(rows, ["k", "c", "n"], (group) => group[0])],
  "dedupe last": [
    (table) => table.dedupe({ by: ["c", "k"], keep: "last" }),
    (rows) => keepRanks(rows, ["k", "c"], (group) => group.at(-1)),
  ],
  head: [
    (table) => table.head(2, { by: "k" }),
    (rows) => keepRanks(rows, ["k"], (group) => group.slice(0, 2)),
  ],
  where: [
    (table) => table.where("n", "<", 2.5),
    (rows) => rows.filter(({ n }) => n !== "" && Number(n) < 2.5),
  ],
  sortBy: [
    (table) => table.sortBy({ column: "n", as: "number" }),
    (rows) => rows.toSorted((a, b) => (a.n === "" ? 99 : Number(a.n)) - (b.n === "" ? 99 : Number(b.n))),
  ],
};

test.each(Object.entries(STEPS))("%s gives what an array does", async (_, [step, model]) => {
  const property = fc.asyncProperty(someRows, async (rows) => {
    expect(await step(csvTable(`k,c,n\n${toLines(rows)}`)).collect()).toEqual(model(rows));
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test.each(["aggregate", "aggregate by", "pivot", "frequency", "stats", "dedupe last"])(
  "%s gives the same from the ranges of several threads",
  async (name) => {
    const [step, model] = STEPS[name];
    // Threads start after the first megabyte, so the file opens with rows that the first step drops.
    const opening = `k,c,n\n${`${"-".repeat(1000)},p,1\n`.repeat(1050)}`;
    const property = fc.asyncProperty(
      someRows,
      fc.integer({ min: 20, max: 300 }),
      async (rows, rangeBytes) => {
        const file = folderWith({ "in.csv": opening + toLines(rows) }).at("in.csv");
        const plan = planOf(readTable(file, { jobs: 2 }).where("k", "!~", "^-"));
        const table = new Table({ ...plan, settings: { ...plan.settings, rangeBytes } });
        expect(await step(table).collect()).toEqual(model(rows));
      },
    );
    await fc.assert(property, { seed: 2, numRuns: 5 });
  },
);

test("each kind of join gives what two loops do", async () => {
  const kinds = fc.constantFrom("inner", "left", "full", "semi", "anti");
  const fewRows = someRows.map((rows) => rows.slice(0, 12));
  const property = fc.asyncProperty(fewRows, fewRows, kinds, async (left, right, kind) => {
    const partners = (one, others) => others.filter(({ k, c }) => k === one.k && c === one.c);
    const pairs = left.flatMap((one) => {
      const found = partners(one, right);
      if (kind === "semi" || kind === "anti") return found.length > 0 === (kind === "semi") ? [one] : [];
      return found.length > 0 || kind === "inner"
        ? found.map(({ n }) => ({ ...one, n_2: n }))
        : [{ ...one, n_2: null }];
    });
    const rest = right.filter((one) => kind === "full" && partners(one, left).length === 0);
    const other = tableOf(right, { columns: ["n", "c", "k"] });
    expect(
      await csvTable(`k,c,n\n${toLines(left)}`)
        .joinWith(other, { on: ["k", "c"], kind })
        .collect(),
    ).toEqual([...pairs, ...rest.map(({ k, c, n }) => ({ k, c, n: "", n_2: n }))]);
  });
  await fc.assert(property, { seed: 3, numRuns: 150 });
});

test("the changes of a diff turn the old rows into the newer ones", async () => {
  const lines = (rows) => toLines(rows).split("\n").sort();
  const property = fc.asyncProperty(someRows, someRows, fc.boolean(), async (one, other, isUnique) => {
    const [old, newer] = [one, other].map((rows) =>
      isUnique ? keepRanks(rows, ["k", "c"], (group) => group[0]) : rows,
    );
    const [before, after] = [old, newer].map((rows) => csvTable(`k,c,n\n${toLines(rows)}`));
    const changes = await before.diff(after, { on: ["k", "c"] }).collect();
    const patched = [...old];
    const remove = (isIt) => expect(patched.splice(patched.findIndex(isIt) >>> 0, 1)).toHaveLength(1);
    const having = (kind) => changes.filter(({ change }) => change === kind);
    for (const gone of having("removed")) remove((each) => toLines([each]) === toLines([gone]));
    for (const { k, c } of having("changed")) remove((each) => each.k === k && each.c === c);
    expect(lines([...patched, ...having("changed"), ...having("added")])).toEqual(lines(newer));
    if (!isUnique) return;
    expect(before.notices).toEqual([]);
    for (const each of changes)
      expect(lines(each.change === "removed" ? newer : old)).not.toContain(toLines([each]).trim());
  });
  await fc.assert(property, { seed: 4, numRuns: 100 });
});
