import { describe, expect, test } from "vitest";
import { enumerate, interval, range, sleep } from "../../src/index.js";
import { drain, never, silent, turn } from "../support/sources.js";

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
