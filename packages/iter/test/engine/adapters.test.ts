import { getEventListeners } from "node:events";
import { from, lastValueFrom, toArray } from "rxjs";
import { expect, test } from "vitest";
import * as root from "../../src/index.js";
import { enumerate, pipe, range, sleep } from "../../src/index.js";
import * as op from "../../src/operators.js";
import { drain } from "../support/sources.js";

test("long arrays with promises and async callbacks keep items and indexes in step", async () => {
  const plain = Array.from({ length: 5000 }, (_, n) => n);
  const now = (value, n) => (n % 1023 === 0 || n % 1024 === 0 ? Promise.resolve(value) : value);
  const source = enumerate(plain.map((n) => now(n, n + 5)));
  expect(await source.filter((n, index) => now(n === index, n)).collect()).toEqual(plain);
  expect(await source.map((n, index) => now(2 * n - index, n)).collect()).toEqual(plain);
  const nested = enumerate([0, 1]).flatMap(() => plain);
  expect(await nested.reduce((sum, n, index) => now(sum + index - n, n), 0)).toBe(5000 * 5000);
});

test("an abort from a callback stops an array in mid-run", async () => {
  const controller = new AbortController();
  const seen = [];
  const pipeline = enumerate([1, 2, 3]).filter((n) => seen.push(n) && controller.abort("stop"));
  await expect(pipeline.withSignal(controller.signal).collect()).rejects.toBe("stop");
  expect(seen).toEqual([1]);
});

test("pipelines over arrays run again, and over iterators throw", async () => {
  const again = enumerate([1, 2, 2])
    .distinct()
    .transform(async function* (source) {
      yield* source;
    });
  expect([await again.collect(), await again.collect()]).toEqual([
    [1, 2],
    [1, 2],
  ]);
  const once = enumerate(new Set([1]).values()).map(String);
  await once.collect();
  await expect(once.collect()).rejects.toThrow("only once");
});

test("RxJS takes an Enumerable", async () => {
  expect(await lastValueFrom(from(range({ to: 3 })).pipe(toArray()))).toEqual([0, 1, 2]);
});

test("a promise in an array may reject before its turn, or after the pass", async () => {
  const late = () => [sleep(20).then(() => 1), Promise.reject(new Error("early"))];
  expect(await drain(enumerate(late()))).toMatchObject({ items: [1], error: { message: "early" } });
  expect(await enumerate(late()).first).toBe(1);
});

test("a second pass over an async generator throws, however it is wrapped", async () => {
  const generator = (async function* () {
    yield 1;
  })();
  expect(await pipe(generator, op.collect())).toEqual([1]);
  await expect(pipe(generator, op.collect())).rejects.toThrow("only once");
  await expect(enumerate(generator).collect()).rejects.toThrow("only once");
});

test("pipelines that share a signal share one listener, so Node warns of no leak", async () => {
  const controller = new AbortController();
  const { signal } = controller;
  const passes = Array.from({ length: 20 }, () => root.interval(1e6).takeUntil(signal).count());
  expect(getEventListeners(signal, "abort")).toHaveLength(1);
  controller.abort();
  expect(await Promise.all(passes)).toEqual(Array(20).fill(0));
  expect(getEventListeners(signal, "abort")).toEqual([]);
});
