import { describe, expect, test, vi } from "vitest";
import { enumerate, interval, range, sleep } from "../src/index.js";
import * as op from "../src/operators.js";
import { drain, kinds, never, silent, turn } from "./support/sources.js";

test.each([
  ["toArray", [], [3, 1, 4, 1]],
  ["join", [], "3,1,4,1"],
  ["join", [""], "3141"],
  [
    "groupBy",
    [(n) => n % 2],
    new Map([
      [1, [3, 1, 1]],
      [0, [4]],
    ]),
  ],
  [
    "groupBy",
    [async (_, index) => index < 3],
    new Map([
      [true, [3, 1, 4]],
      [false, [1]],
    ]),
  ],
  [
    "countBy",
    [async (n) => n],
    new Map([
      [3, 1],
      [1, 2],
      [4, 1],
    ]),
  ],
])("%s works as a method and in pipe, and reports an error", async (name, args, expected) => {
  const items = [3, 1, 4, 1];
  const results = [
    await enumerate(items)[name](...args),
    await op.pipe(items, Reflect.get(op, name)(...args)),
  ];
  expect(results.map((result) => [...result])).toEqual([[...expected], [...expected]]);
  await expect(enumerate(kinds.batch(items, "failed").source)[name](...args)).rejects.toBe("failed");
});

test.each([
  ["join", [1]],
  ["groupBy", ["id"]],
  ["countBy", []],
  ["toSorted", ["id"]],
  ["finalize", []],
  ["prefetch", [0]],
  ["concurrentFlatMap", [() => [], { concurrency: 0 }]],
  ["tee", [2, { maxLag: -1 }]],
  ["tee", [2, { lag: 1 }]],
])("%s refuses %j at the call", (name, args) => {
  expect(() => enumerate([])[name](...args)).toThrow(`${name}: `);
});

test("toSorted orders as an array does, and refuses a comparison that gives no number", async () => {
  expect(await enumerate([10, 9, 1]).toSorted().collect()).toEqual([1, 10, 9]);
  expect(
    await enumerate(["bb", "c", "aa"])
      .toSorted((a, b) => a.length - b.length)
      .join(),
  ).toBe("c,bb,aa");
  for (const compare of [(a, b) => a > b, async (a, b) => a - b])
    await expect(enumerate([2, 1]).toSorted(compare).collect()).rejects.toThrow("a - b");
});

describe("finalize", () => {
  test.each([
    ["the end", "end", (items) => items.collect()],
    ["an error", "failed", (items) => items.collect()],
    ["an early stop", "silence", (items) => items.take(1).first],
    ["an abort", "silence", (items) => items.withSignal(AbortSignal.timeout(1)).collect()],
    ["disposal", "silence", (items) => items[Symbol.asyncDispose]()],
  ])("runs once after %s, when the source is closed, and is awaited", async (_, ending, read) => {
    const probe = kinds.batch([1], ending);
    const log = [];
    const items = enumerate(probe.source).finalize(() => turn().then(() => log.push(probe.closes)));
    await read(items).catch(String);
    expect(log).toEqual([1]);
    await turn();
    expect(log).toEqual([1]);
  });

  test("runs for each pass, and its error gives way to an earlier one", async () => {
    const fn = vi.fn(() => Promise.reject("finalize"));
    const items = enumerate([1]).finalize(fn);
    await expect(items.collect()).rejects.toBe("finalize");
    await expect(items.forEach(() => Promise.reject("consumer"))).rejects.toBe("consumer");
    expect(fn).toHaveBeenCalledTimes(2);
  });
});

describe("prefetch", () => {
  test.each(Object.keys(kinds))("stays its count ahead of the consumer of a %s", async (kind) => {
    const probe = kinds[kind]([0, 1, 2, 3, 4, 5]);
    const reads = enumerate(probe.source)
      .prefetch(3)
      .map(() =>
        sleep(3)
          .then(turn)
          .then(() => probe.reads),
      );
    expect(await reads.collect()).toEqual([4, 5, 6, 6, 6, 6]);
  });

  test("has started on the next item before a consumer that never waits gets one", async () => {
    const log = [];
    const items = range({ to: 2 }).tap((n) => log.push(`fetch ${n}`) && sleep(1));
    await items.prefetch(1).forEach((n) => log.push(`use ${n}`));
    expect(log).toEqual(["fetch 0", "fetch 1", "use 0", "use 1"]);
  });
});

describe("concurrentFlatMap", () => {
  test("reads no more iterables at once than it may, and keeps the order within each", async () => {
    let [open, most] = [0, 0];
    async function* pages(name) {
      most = Math.max(most, ++open);
      for (const n of [0, 1, 2]) yield sleep(1).then(() => name + n);
      open--;
    }
    const items = await enumerate("abcde").concurrentFlatMap(pages, { concurrency: 3 }).tap(turn).collect();
    expect(most).toBe(3);
    expect(items.toSorted((a, b) => a[0].localeCompare(b[0])).join("")).toBe(
      "a0a1a2b0b1b2c0c1c2d0d1d2e0e1e2",
    );
  });

  test("an endless or silent iterable does not starve the others", async () => {
    const inners = [silent().source, range({ to: Infinity }), interval(1).map(() => -1)];
    expect(
      await enumerate(inners)
        .concurrentFlatMap((inner) => inner, { concurrency: 3 })
        .some((n) => n < 0),
    ).toBe(true);
  });

  test("an error of one closes the others and aborts their signals", async () => {
    const probe = silent([1]);
    const inners = [probe.source, never(), interval(5).map(() => Promise.reject("failed"))];
    const signals = [];
    const open = (n, _, signal) => signals.push(signal) && inners[n];
    const result = await drain(range({ to: 9 }).concurrentFlatMap(open, { concurrency: 3 }));
    expect([result, probe.closes]).toEqual([{ items: [1], error: "failed" }, 1]);
    expect(signals.map((signal) => signal.reason)).toEqual(["failed", "failed", undefined]);
  });

  test("holds one item of each iterable for a slow consumer", async () => {
    let reads = 0;
    const items = range({ to: 9 }).concurrentFlatMap(() => range({ to: 99 }).tap(() => reads++), {
      concurrency: 3,
    });
    await items.tap((_, index) => turn().then(() => expect(reads).toBeLessThan(index + 5))).nth(200);
    expect(reads).toBeGreaterThan(200);
  });
});

describe("tee with maxLag", () => {
  test.each([0, 1, 3])("keeps the fast branch within %i items of the slow", async (maxLag) => {
    const [fast, slow] = range({ to: 20 }).tee(2, { maxLag });
    let taken = 0;
    const [leads] = await Promise.all([
      fast.map((n) => n + 1 - taken).collect(),
      slow.forEach(() => ++taken && turn()),
    ]);
    expect(taken).toBe(20);
    // Within one round, the fast branch gets its item first.
    expect(Math.max(...leads)).toBe(Math.max(1, maxLag));
  });

  test("goes on when the slow branch leaves", async () => {
    const [fast, unread] = range({ to: 20 }).tee(2, { maxLag: 2 });
    const counting = fast.count();
    await turn();
    await unread[Symbol.asyncDispose]();
    expect(await counting).toBe(20);
  });
});
