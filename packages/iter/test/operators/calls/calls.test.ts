// The options `retry`, `rate` and `onError`, on a fake clock.
import fc from "fast-check";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { enumerate, paginate, range, sleep } from "../../../src/index.js";
import * as op from "../../../src/operators.js";
import { never } from "../../support/sources.js";
import { at, timeline } from "../../support/timeline.js";

beforeEach(() => vi.useFakeTimers({ now: 0 }));
afterEach(() => vi.useRealTimers());

/** A callback that fails `failures` times for each item, and notes when it is called. */
function flaky(failures) {
  const tries = new Map();
  const call = (item) => {
    call.times.push(Date.now());
    tries.set(item, (tries.get(item) ?? 0) + 1);
    if (tries.get(item) <= failures) throw `failure ${tries.get(item)}`;
    return item;
  };
  return Object.assign(call, { times: [] });
}

/** Takes as many milliseconds as the item says, and then fails if it is negative. */
const work = (n) => sleep(Math.abs(n)).then(() => (n < 0 ? Promise.reject(`bad${n}`) : n));

const steps = {
  concurrentMap: (source, fn, options) => enumerate(source).concurrentMap(fn, options),
  "concurrentMap in pipe": (source, fn, options) => enumerate(op.pipe(source, op.concurrentMap(fn, options))),
  concurrentUnorderedMap: (source, fn, options) => enumerate(source).concurrentUnorderedMap(fn, options),
  expand: (source, fn, options) =>
    enumerate(source).expand(
      async (item, index, signal) => [await fn(item, index, signal)].slice(1),
      options,
    ),
};

describe.each(Object.entries(steps))("%s", (_, step) => {
  test.each([
    [2, { delay: 10 }, "a@20"],
    [3, { delay: 10 }, "failure 3@20"],
    [3, { attempts: 4, delay: (attempt) => 10 ** attempt }, "a@1110"],
    [3, { delay: (_attempt, error) => (error === "failure 1" ? 7 : 0) * 2 + 1 }, "failure 3@16"],
    [3, { delay: 10, when: async (error) => error !== "failure 2" }, "failure 2@10"],
    [1, { when: () => Promise.reject("when") }, "when@0"],
    [1, { delay: () => Number.NaN }, expect.stringMatching(/retry: the result of delay must be.*NaN/)],
  ])("an item that fails %i times, under retry %o", async (failures, retry, expected) => {
    expect(await timeline(step(["a"], flaky(failures), { retry }))).toEqual(expected);
  });

  test.each([{}, { delay: () => undefined }])("the default delay doubles, with jitter", async (delay) => {
    const call = flaky(4);
    await timeline(step(["a"], call, { retry: { attempts: 5, ...delay } }));
    for (const [index, longest] of [500, 1000, 2000, 4000].entries()) {
      expect(call.times[index + 1] - call.times[index]).toBeGreaterThanOrEqual(longest / 2);
      expect(call.times[index + 1] - call.times[index]).toBeLessThanOrEqual(longest);
    }
  });

  test("stopping ends the waits for a retry and for the rate, and is no failure of an item", async () => {
    const call = flaky(9);
    const onError = vi.fn();
    const options = { concurrency: 3, retry: { delay: 60_000 }, rate: { limit: 1, per: 60_000 }, onError };
    expect(await timeline(step([1, 2, 3], call, options).takeUntil(sleep(5)))).toBe("");
    expect([call.times, onError.mock.calls]).toEqual([[0], []]);
  });

  test("calls start as early as the rate allows, and a quiet time saves up no more than the limit", async () => {
    const options = { concurrency: 9, rate: { limit: 2, per: 100 } };
    expect(await timeline(step(at(0, 60, 61, 62, 500, 501, 502), (n) => n, options))).toBe(
      "0@0 60@60 61@100 62@160 500@500 501@501 502@600",
    );
  });

  test("no window holds more starts than the limit, retries included", async () => {
    const small = fc.integer({ min: 1, max: 5 });
    const property = fc.asyncProperty(small, small, small, async (limit, concurrency, failures) => {
      const call = flaky(failures);
      const options = { concurrency, retry: { attempts: 6, delay: 3 }, rate: { limit, per: 50 } };
      await timeline(step(range({ to: 9 }), call, options));
      expect(call.times).toHaveLength(9 * (failures + 1));
      expect(call.times.filter((time, index) => time - call.times[index - limit] < 50)).toEqual([]);
    });
    await fc.assert(property, { seed: 1, numRuns: 15 });
  });

  test("a clock that is set back does not stall the rate", async () => {
    const counted = step([0, 1], String, { concurrency: 2, rate: { limit: 1, per: 100 } }).count();
    await vi.advanceTimersByTimeAsync(10);
    vi.setSystemTime(-3_600_000);
    await vi.advanceTimersByTimeAsync(200);
    expect(await counted).toBe(2);
  });

  test("onError hears the last error of an item, and the item is skipped", async () => {
    const heard = [];
    const onError = async (error, item) => void heard.push([error, item, Date.now()]);
    const options = { concurrency: 1, retry: { attempts: 2, delay: 1 }, onError };
    expect(await timeline(step([5, -10, 20], work, options))).toBe("5@5 20@46");
    expect(heard).toEqual([["bad-10", -10, 26]]);
  });

  test("an error of onError aborts the other calls, whose failures it does not hear", async () => {
    const onError = vi.fn(() => Promise.reject("enough"));
    const call = (n, _index, signal) =>
      n < 0 ? work(n) : new Promise((_, reject) => signal.addEventListener("abort", reject));
    expect(await timeline(step([-5, 1], call, { concurrency: 2, onError }))).toBe("enough@5");
    expect(onError).toHaveBeenCalledOnce();
  });

  test("drain lets running calls finish before the error and every finalize, and starts nothing", async () => {
    const log = [];
    const note = (what) => log.push(`${what}@${Date.now()}`);
    const call = (n, _index, signal) => work(n).finally(() => note(signal.aborted ? "aborted" : n));
    const source = enumerate([-10, 50, -30, 1]).finalize(() => note("before"));
    const pipeline = step(source, call, { concurrency: 3, onError: "drain" }).finalize(() => note("after"));
    expect(await timeline(pipeline)).toMatch(/^(50@50 )?bad-10@50$/);
    expect(log).toEqual(["-10@10", "-30@30", "50@50", "before@50", "after@50"]);
  });

  test("drain ends the wait for a retry, and ignores an item that comes late", async () => {
    const call = vi.fn((n) => work({ 1: -1, 2: -8, 3: 30 }[n]));
    const retry = { delay: 60_000, when: (error) => error === "bad-1" };
    const pipeline = step(at(1, 2, 3, 20), call, { concurrency: 9, retry, onError: "drain" });
    expect(await timeline(pipeline)).toMatch(/bad-8@33$/);
    expect(call).toHaveBeenCalledTimes(3);
  });
});

test("under drain, the unordered map loses no result, and the ordered map leaves no gap", async () => {
  const [items, options] = [enumerate([20, -10, 30]), { concurrency: 3, onError: "drain" }];
  expect(await timeline(items.concurrentUnorderedMap(work, options))).toBe("20@20 30@30 bad-10@30");
  vi.setSystemTime(0);
  expect(await timeline(items.concurrentMap(work, options))).toBe("20@20 bad-10@30");
});

describe.each(["concurrentMap", "concurrentUnorderedMap"])("a command that %s awaits", (method) => {
  /** Like a `$`: a source and a promise, which resolves when it has been ended. */
  function command(log) {
    let exit;
    const status = new Promise((resolve) => {
      exit = resolve;
    });
    const source = enumerate([]).finalize(() => sleep(40).then(() => exit(log.push(`gone@${Date.now()}`))));
    // biome-ignore lint/suspicious/noThenProperty: a command is a promise
    return Object.assign(source, { then: status.then.bind(status) });
  }

  test.each([{}, { retry: { attempts: 1 } }])(
    "is gone before another call's error arrives",
    async (options) => {
      const log = [];
      const pipeline = enumerate([0, -10])[method]((n) => (n ? work(n) : command(log)), {
        concurrency: 2,
        ...options,
      });
      expect([await timeline(pipeline), log]).toEqual(["bad-10@50", ["gone@50"]]);
    },
  );

  test("is ended when the consumer stops", async () => {
    const log = [];
    await timeline(
      enumerate([0])
        [method](() => command(log))
        .takeUntil(sleep(5)),
    );
    expect(log).toEqual(["gone@45"]);
  });
});

describe("paginate with retry", () => {
  test("fetches the same page again, so no item repeats", async () => {
    const call = flaky(1);
    const fetchPage = (page = 0) => ({ items: [call(page)], next: page < 2 ? page + 1 : null });
    expect(await timeline(paginate(fetchPage, { retry: { delay: 10 } }))).toBe("0@10 1@20 2@30");
  });

  test("gives up with the last error, and leaves no timer when it is stopped", async () => {
    expect(await timeline(paginate(flaky(9), { retry: { delay: 10 } }))).toBe("failure 3@20");
    expect(await timeline(paginate(flaky(9), { retry: { delay: 60_000 } }).takeUntil(sleep(5)))).toBe("");
    expect(await timeline(paginate(never, { retry: {} }).takeUntil(sleep(5)))).toBe("");
  });
});
