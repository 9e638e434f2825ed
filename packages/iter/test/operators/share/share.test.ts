import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { enumerate, interval, range, sleep } from "../../../src/index.js";
import * as op from "../../../src/operators.js";
import { drain, kinds, silent, turn } from "../../support/sources.js";
import { at, timeline } from "../../support/timeline.js";

const upTo = (length) => Array.from({ length }, (_, n) => n);

describe("on a fake clock", () => {
  beforeEach(() => vi.useFakeTimers({ now: 0 }));
  afterEach(() => vi.useRealTimers());

  const joinAt = (time, shared, count = Infinity) => at(time).flatMap(() => enumerate(shared).take(count));
  const timelines = (...readers) =>
    timeline(enumerate().merge(...readers.map((reader, n) => reader.map((item) => "abc"[n] + item))));

  test.each([
    ["as a method", (source) => source.share()],
    ["in pipe", (source) => op.pipe(source, op.share())],
  ])("readers join and leave one pass, %s", async (_, share) => {
    const shared = share(interval(10));
    expect(await timelines(joinAt(0, shared, 2), joinAt(15, shared, 3))).toBe(
      "a0@10 a1@20 b1@20 b2@30 b3@40",
    );
  });

  test("a new reader gets the replay first, also after the end", async () => {
    const shared = interval(10).take(4).share({ replay: 2 });
    expect(await timelines(joinAt(0, shared).drop(9), joinAt(35, shared), joinAt(99, shared))).toBe(
      "b1@35 b2@35 b3@40 c2@99 c3@99",
    );
  });

  test("after the last reader has left, the next starts a new pass, once the old one has closed", async () => {
    const shared = interval(10)
      .finalize(() => sleep(20))
      .share({ replay: 1 });
    expect(await timelines(joinAt(0, shared, 1), joinAt(15, shared, 1))).toBe("a0@10 b0@40");
  });

  test("keepReading goes on without readers, until the disposal", async () => {
    const shared = interval(10).share({ keepReading: true });
    void sleep(99).then(() => shared[Symbol.asyncDispose]());
    expect(await timelines(joinAt(15, shared, 1), joinAt(55, shared, 1))).toBe("a1@20 b5@60");
  });
});

test("readers that start together each get all of a source that never waits", async () => {
  const probe = kinds.batch(upTo(3000));
  const shared = enumerate(probe.source).share();
  expect(await Promise.all([shared.count(), shared.count(), shared.tap(async () => {}).count()])).toEqual([
    3000, 3000, 3000,
  ]);
  expect(probe).toMatchObject({ reads: 3000, closes: 1 });
});

test("every reader gets the error, also one that joins later", async () => {
  const shared = enumerate(kinds.generator([1, 2], "failed").source).share({ replay: 1 });
  const whole = { items: [1, 2], error: "failed" };
  expect(await Promise.all([drain(shared), drain(shared)])).toEqual([whole, whole]);
  expect(await drain(shared)).toEqual({ items: [2], error: "failed" });
});

test("a source that can be read only once names keepReading to a reader that comes too late", async () => {
  const shared = enumerate(silent([1]).source).share();
  await shared.first;
  await expect(shared.first).rejects.toThrow("keepReading: true");
});

test("by default a stalled reader holds the others back, until it leaves", async () => {
  const probe = kinds.batch(upTo(99));
  const shared = enumerate(probe.source).share({ highWaterMark: 3 });
  const stalled = shared[Symbol.asyncIterator]();
  const quick = shared.count();
  await turn();
  expect(probe.reads).toBe(3);
  await stalled.return();
  expect(await quick).toBe(99);
});

test.each([
  ["drop-oldest", { items: [29_997, 29_998, 29_999] }],
  ["drop-newest", { items: [0, 1, 2] }],
  ["error", { items: [0, 1, 2], error: expect.any(RangeError) }],
])("with %s a stalled reader bears the loss alone, however large the burst", async (overflow, expected) => {
  const shared = range({ to: 30_000 }).share({ highWaterMark: 3, overflow });
  const stalled = shared[Symbol.asyncIterator]();
  expect((await drain(shared)).items).toHaveLength(30_000);
  expect(await drain(stalled)).toEqual(expected);
});

test("a disposal closes a source that keepReading holds, read or not", async () => {
  for (const wait of [() => {}, turn]) {
    const probe = silent([1]);
    const shared = enumerate(probe.source).share({ keepReading: true });
    await wait();
    await shared[Symbol.asyncDispose]();
    expect(probe.closes).toBe(1);
  }
});
