import { once } from "node:events";
import { describe, expect, test } from "vitest";
import { enumerate, range, sleep } from "../../src/index.js";
import { drain, kinds, never, silent, turn } from "../support/sources.js";

describe.each(["concurrentMap", "concurrentUnorderedMap"])("%s", (method) => {
  test.each([1, 2, 8])("the peak of calls in flight is the limit of %i", async (concurrency) => {
    let [running, peak] = [0, 0];
    const call = async (n) => {
      peak = Math.max(peak, ++running);
      await sleep(n % 3);
      running--;
    };
    expect(await range({ to: 30 })[method](call, { concurrency }).count()).toBe(30);
    expect(peak).toBe(concurrency);
  });

  test("a result is delivered while the source idles", async () => {
    expect(await enumerate(silent([1]).source)[method](async (n) => n + 1).first).toBe(2);
  });

  test("a consumer that sleeps holds the source back", async () => {
    const probe = kinds.batch(Array(100).fill(0));
    const iterator = enumerate(probe.source)[method](String, { concurrency: 4 })[Symbol.asyncIterator]();
    await iterator.next();
    await turn();
    expect(probe.reads).toBe(5);
  });

  test("after a failure nothing starts, and only running calls see an abort", async () => {
    const signals = [];
    const call = async (n, _, signal) => {
      signals.push(signal);
      if (n === 0) return n;
      if (n === 2) throw await turn().then(() => "first");
      await once(signal, "abort");
      throw "aborted";
    };
    expect(await drain(range({ to: 99 })[method](call, { concurrency: 3 }))).toEqual({
      items: [0],
      error: "first",
    });
    expect(signals.map((signal) => signal.aborted)).toEqual([false, true, true, true]);
  });

  test("stopping early aborts the running calls", async () => {
    let signal;
    const call = (...args) => {
      signal = args[2];
      return args[0] ? never() : 0;
    };
    await range({ to: 9 })[method](call, { concurrency: 2 }).first;
    expect(signal.aborted).toBe(true);
  });

  test("the source and two calls throw while the consumer sleeps: one error arrives", async () => {
    const call = (n) => (n ? sleep(n).then(() => Promise.reject(`call ${n}`)) : n);
    const pipeline = enumerate(kinds.generator([0, 1, 2], "source").source)[method](call, { concurrency: 8 });
    expect(await drain(pipeline.tap(() => sleep(20)))).toEqual({ items: [0], error: "call 1" });
  });
});

test("the ordered map gives a slow result before a later failure", async () => {
  const call = (n) => (n ? Promise.reject("bad") : sleep(10).then(() => n));
  expect(await drain(range({ to: 9 }).concurrentMap(call, { concurrency: 2 }))).toEqual({
    items: [0],
    error: "bad",
  });
});

test("one slow item does not stall the unordered map", async () => {
  const results = range({ to: 50 }).concurrentUnorderedMap((n) => n || never(), { concurrency: 2 });
  expect(await results.take(49).last).toBe(49);
});
