import { expect, test } from "vitest";
import { enumerate, sleep } from "../../src/index.js";
import { drain, kinds, silent, turn } from "../support/sources.js";

const children = (n) => (n < 1000 ? [1, 2, 3, 4].map((child) => 4 * n + child) : []);

test.each([1, 8])("visits each of 4,001 nodes once, with at most %i calls in flight", async (concurrency) => {
  let [running, peak] = [0, 0];
  const visit = async (n) => {
    peak = Math.max(peak, ++running);
    if (n % 50 === 0) await turn();
    await null;
    running--;
    return children(n);
  };
  const nodes = await enumerate([0]).expand(visit, { concurrency }).collect();
  expect([nodes.length, new Set(nodes).size, peak]).toEqual([4001, 4001, concurrency]);
});

test("an endless search runs no further ahead of its reader than the concurrency", async () => {
  let calls = 0;
  const numbers = enumerate([0]).expand((n) => [n + ++calls, n], { concurrency: 3 });
  await numbers.take(5).tap(turn).count();
  expect(calls).toBeLessThanOrEqual(8);
});

test("a long chain does not grow the stack, and lets timers run", async () => {
  const chain = enumerate([0]).expand((n) => [n + 1]);
  expect(await chain.nth(20_000)).toBe(20_000);
  expect(await chain.takeUntil(sleep(5)).count()).toBeGreaterThan(0);
});

test("goes on while the source is silent, and finishes before the source's error", async () => {
  const halves = (n) => (n > 1 ? [n / 2] : []);
  expect(
    await enumerate(silent([4]).source)
      .expand(halves)
      .take(3)
      .collect(),
  ).toEqual([4, 2, 1]);
  const failing = enumerate(kinds.batch([4], "failed").source);
  expect(await drain(failing.expand(halves))).toEqual({ items: [4, 2, 1], error: "failed" });
});

test("a retry repeats no item of an iterable that failed half way", async () => {
  const endings = ["failed", "end"];
  const visit = (n) => (n ? [] : kinds.generator([1, 2], endings.shift()).source);
  expect(
    await enumerate([0])
      .expand(visit, { retry: { delay: 0 } })
      .collect(),
  ).toEqual([0, 1, 2]);
});

test("stopping closes an iterable that is being read", async () => {
  const probe = silent([1]);
  await enumerate([0])
    .expand(() => probe.source)
    .takeUntil(sleep(5))
    .count();
  expect(probe.closes).toBe(1);
});

test.each([undefined, "page"])("refuses %j as a result", async (result) => {
  await expect(
    enumerate(["a"])
      .expand(() => result)
      .count(),
  ).rejects.toThrow("expand: the result of the callback");
});

test("timers run while onError skips a long run of found items", async () => {
  const controller = new AbortController();
  let skipped = 0;
  const onError = () => skipped++ || setTimeout(() => controller.abort());
  const visit = (n) => (n ? Promise.reject("bad") : Array(300_000).fill(1));
  await enumerate([0]).expand(visit, { onError }).takeUntil(controller.signal).count();
  expect(skipped).toBeLessThan(300_000);
});
