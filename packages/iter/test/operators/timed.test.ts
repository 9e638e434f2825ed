import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { enumerate, interval, retry, sleep } from "../../src/index.js";
import { kinds, silent } from "../support/sources.js";
import { at, timeline } from "../support/timeline.js";

beforeEach(() => vi.useFakeTimers({ now: 0 }));
afterEach(() => vi.useRealTimers());

const slowToClose = (items, ending) => enumerate(kinds.batch(items, ending).source).finalize(() => sleep(25));

test.each([
  [() => interval(10).take(3), "0@10 1@20 2@30"],
  [
    () =>
      interval(10)
        .take(3)
        .tap((n) => n || sleep(35)),
    "0@45 1@45 2@50",
  ],
  [() => at(10, 20, 100, 110).debounce(30), "20@50 110@110"],
  [() => at(10, 12, 14, 200).throttle(30), "10@10 12@40 14@70 200@200"],
  [() => at(10, 20, 30, 100).batch(2, { maxWait: 50 }), "10,20@20 30@80 100@100"],
  [
    () =>
      enumerate(silent([1]).source)
        .batch(100, { maxWait: 50 })
        .take(),
    "1@50",
  ],
  [
    () =>
      enumerate([1, 2])
        .timeout(30)
        .tap(() => sleep(100)),
    "1@100 2@200",
  ],
  [
    () => at(20, 40).concat(silent().source).timeout(30),
    "20@20 40@40 TimeoutError: Timed out after 30 ms of waiting for item 3.@70",
  ],
  [
    () =>
      at(5, 30).switchMap((n) =>
        interval(10)
          .take(3)
          .map(() => n),
      ),
    "5@15 5@25 30@40 30@50 30@60",
  ],
  [() => at(5, 10).switchMap((n) => sleep(20).then(() => [n])), "10@30"],
  [() => interval(10).takeUntil(interval(25)), "0@10 1@20"],
  [() => retry(() => kinds.batch([1], "bad").source, { attempts: 3, delay: 40 }), "1@0 1@40 1@80 bad@80"],
  [() => retry(() => Promise.reject("bad"), { delay: 60_000 }).takeUntil(sleep(5)), ""],
  [() => retry(() => Promise.reject("bad"), { attempts: 4, delay: (attempt) => 10 * attempt }), "bad@60"],
  [
    () => retry(() => kinds.batch([1], "bad").source, { when: async (error) => error !== "bad" }),
    "1@0 bad@0",
  ],
  // The old iterable takes 25 ms to close. Item 20 is replaced during that wait.
  [
    () =>
      at(5, 20, 30)
        .switchMap((n) => slowToClose([n], "silence"))
        .take(2),
    "5@5 30@45",
  ],
  [() => enumerate([1, 2, 3]).switchMap((n) => slowToClose([n])), "1@0 2@25 3@50"],
  [
    () =>
      at(5, 20)
        .switchMap((n) => slowToClose([n], "silence"))
        .takeUntil(sleep(30)),
    "5@5",
  ],
])("%s", async (create, expected) => expect(await timeline(create())).toBe(expected));

test("the error of timeout has the line that set the limit", async () => {
  const setLimit = () => enumerate(silent().source).timeout(5);
  const failure = setLimit().first.catch((error) => error);
  await vi.advanceTimersByTimeAsync(5);
  expect((await failure).stack).toMatch(/^TimeoutError: Timed out.*\n {4}at .*setLimit .*timed\.test\.ts/s);
});
