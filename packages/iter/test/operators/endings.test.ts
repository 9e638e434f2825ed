import { describe, expect, test } from "vitest";
import * as root from "../../src/index.js";
import { enumerate, merge, sleep } from "../../src/index.js";
import { drain, endless, fail, kinds, never, silent, turn } from "../support/sources.js";

test.each(
  "map filter filterNot flatMap tap scan distinct takeWhile dropWhile switchMap concurrentMap concurrentUnorderedMap forEach reduce count find some every".split(
    " ",
  ),
)("an error in the callback of %s closes the source", async (name) => {
  for (const callback of [fail, async () => fail()]) {
    const probe = silent([1, 2]);
    const result = enumerate(probe.source)[name](callback);
    await expect(result.collect?.() ?? result).rejects.toThrow("callback");
    expect(probe.closes).toBe(1);
  }
});

test("a generator step that is stuck on a silent source runs its finally, and not its normal end", async () => {
  const log = [];
  const step = async function* (source) {
    try {
      yield* source;
      log.push("ended");
    } finally {
      log.push("finally");
    }
  };
  await enumerate(silent().source).transform(step).takeUntil(sleep(5)).collect();
  await turn();
  expect(log).toEqual(["finally"]);
});

test("disposing of a source rejects a terminal further down", async () => {
  const source = enumerate(silent().source);
  const outcome = source
    .map(String)
    .catchError(() => [1])
    .collect()
    .catch((error) => error.name);
  await source[Symbol.asyncDispose]();
  expect(await outcome).toBe("AbortError");
});

test("sources that were never started are released", async () => {
  const [second, late] = [kinds.stream([1]), kinds.stream([1])];
  await enumerate([1]).concat(second.source).first;
  await enumerate([1])
    .flatMap(() => sleep(5).then(() => late.source))
    .takeUntil(turn())
    .collect();
  await expect.poll(() => [second.closes, late.closes]).toEqual([1, 1]);
});

test("catchError goes on with a fallback or ends, and ignores later steps", async () => {
  const broken = () => enumerate(kinds.batch([1], new Error("x")).source);
  expect(
    await broken()
      .catchError((error) => [error.message])
      .collect(),
  ).toEqual([1, "x"]);
  expect(
    await broken()
      .catchError(async () => {})
      .collect(),
  ).toEqual([1]);
  await expect(
    broken()
      .catchError(() => [])
      .forEach(fail),
  ).rejects.toThrow("callback");
});

describe.each([
  ["range", endless],
  [
    "generator",
    () =>
      enumerate(
        (function* () {
          for (;;) yield 0;
        })(),
      ),
  ],
  [
    "async generator",
    () =>
      enumerate(
        (async function* () {
          for (;;) yield 0;
        })(),
      ),
  ],
  ["async callback", () => endless().map(async (n) => n)],
])("an endless %s starves nothing", (_, source) => {
  const nothing = () => source().filter(() => false);
  test("abort", () =>
    expect(nothing().withSignal(AbortSignal.timeout(5)).count()).rejects.toThrow("timeout"));
  test("takeUntil", async () => expect(await nothing().takeUntil(sleep(5)).count()).toBe(0));
  test("timeout", () => expect(nothing().timeout(5).count()).rejects.toThrow("Timed out"));
  test("merge", async () =>
    expect(await merge(source(), [sleep(5).then(() => "x")]).some((n) => n === "x")).toBe(true));
});

test("takeUntil and withSignal read nothing if it is already too late", async () => {
  expect(await endless().takeUntil(Promise.resolve()).count()).toBe(0);
  expect(await endless().takeUntil(AbortSignal.abort()).count()).toBe(0);
  await expect(endless().tap(fail).withSignal(AbortSignal.abort("late")).count()).rejects.toBe("late");
  await expect(endless().takeUntil(Promise.reject("bad")).count()).rejects.toBe("bad");
});

describe("an abort does not wait for a later step that is stuck", () => {
  test.each([
    (e) => e.forEach(never),
    (e) => e.map(never)[Symbol.asyncIterator]().next(),
    (e) => e.flatMap(() => silent().source).count(),
    (e) => e.concurrentMap(never, { concurrency: 9 }).count(),
    (e) => e.transform(root.toBytes).lines.forEach(never),
    (e) => e.transform(root.toBytes).writeTo(new WritableStream({ write: never })),
  ])("%s", async (consume) => {
    const probe = silent(["a", "b"]);
    const source = enumerate(probe.source).withSignal(AbortSignal.timeout(10));
    await expect(consume(source)).rejects.toMatchObject({ name: "TimeoutError" });
    expect(probe.closes).toBe(1);
  });

  test("between two reads it is thrown by the next, and catchError can take it", async () => {
    for (const recover of [false, true]) {
      const controller = new AbortController();
      const lines = enumerate(["a\nb\n"]).withSignal(controller.signal).lines;
      const iterator = (recover ? lines.catchError((error) => [error]) : lines)[Symbol.asyncIterator]();
      await iterator.next();
      controller.abort("stop");
      await turn();
      expect(await drain(iterator)).toEqual(
        recover ? { items: ["b", "stop"] } : { items: [], error: "stop" },
      );
    }
  });
});
