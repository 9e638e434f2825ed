import { getEventListeners } from "node:events";
import { from, lastValueFrom, toArray } from "rxjs";
import { describe, expect, test } from "vitest";
import { keepWhole } from "../src/engine.js";
import * as root from "../src/index.js";
import * as op from "../src/operators.js";
import { drain, kinds, never, silent, turn } from "./support/sources.js";

const { cache, enumerate, merge, pipe, range, sleep, zip } = root;
const endless = () => range({ to: Infinity });
const fail = () => {
  throw new Error("callback");
};

test.each([
  [{ to: 3 }, [0, 1, 2]],
  [{ from: 1, until: 3 }, [1, 2, 3]],
  [{ from: 3, to: 0, step: -1 }, [3, 2, 1]],
  [{ from: 3, until: 0, step: -2 }, [3, 1]],
  [{ from: 3, to: 0 }, []],
  [{ until: 0 }, [0]],
  [{ until: 0.3, step: 0.1 }, [0, 0.1, 0.2, 3 * 0.1]],
  [{ to: 2.1, step: 0.7 }, [0, 0.7, 1.4]],
  [{ to: -Infinity }, []],
])("range(%o)", async (options, expected) => {
  expect(await range(options).collect()).toEqual(expected);
});

test.each([
  [() => range({ to: 1, step: 0 }), /step.*got 0/],
  [() => range({}), /to or until.*undefined/],
  [() => range({ to: 1, until: 2 }), /not both/],
  [() => enumerate(42), /iterable.*42/],
  [() => enumerate(Promise.resolve([])), /Promise/],
  [() => merge([], 7), /iterable.*7/],
  [() => enumerate([]).map("x"), /map.*"x"/],
  [() => enumerate([]).take(-1), /take.*-1/],
  [() => enumerate([]).slice(0, 1.5), /end.*1\.5/],
  [() => enumerate([]).batch(0), /size.*0/],
  [() => enumerate([]).batch(1, { maxwait: 1 }), /"maxwait".*maxWait/],
  [() => enumerate([]).tee(0), /tee.*0/],
  [() => enumerate([]).timeout(2 ** 31), /timeout.*2147483648/],
  [() => enumerate([]).concurrentMap(String, { concurrency: 0 }), /concurrency.*0/],
  [() => enumerate([]).concurrentMap(String, 4), /options.*4/],
  [() => enumerate([]).takeUntil(5), /notifier.*5/],
  [() => enumerate([]).withSignal(new AbortController()), /AbortController/],
  [() => enumerate([]).transform({}), /step.*an object/],
  [() => enumerate([]).transform(() => op.map(String)), /result of calling/],
  [() => enumerate([]).split(""), /delimiter/],
  [() => enumerate([]).writeTo(1), /target.*1/],
  [() => root.read(new URL("https://example.com/a")), /file: URL.*example/],
  [() => root.decodeText({ encoding: "klingon" }), /"klingon"/],
  [() => root.retry(() => [], { attempts: 0 }), /attempts.*0/],
  [() => pipe([], op.take(), null), /step 2.*null/],
])("a bad argument throws at the call: %s", (call, message) => expect(call).toThrow(message));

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

test.each([
  [(e) => e.first, 3, undefined, 1],
  [(e) => e.last, 5, undefined, 3],
  [(e) => e.nth(1), 4, undefined, 2],
  [(e) => e.count(), 3, 0, 3],
  [(e) => e.count(async (n) => n % 2), 2, 0, 3],
  [(e) => e.find(async (n) => n > 3), 4, undefined, 2],
  [(e) => e.some((_, index) => index === 1), true, false, 2],
  [(e) => e.every(async (n) => n < 4), false, true, 2],
  [(e) => e.reduce(async (sum, n) => sum + n, ""), "345", "", 3],
  [(e) => e.take(2).collect(), [3, 4], [], 2],
  [(e) => e.scan((a, b) => a + b).collect(), [3, 7, 12], [], 3],
])("%s", async (terminal, result, whenEmpty, reads) => {
  const probe = kinds.generator([3, 4, 5]);
  expect(await terminal(enumerate(probe.source))).toEqual(result);
  expect(probe).toMatchObject({ reads, closes: 1 });
  expect(await terminal(enumerate())).toEqual(whenEmpty);
});

test("reduce without an initial value starts from the first item", async () => {
  expect(await enumerate([1, 2, 3]).reduce((a, b) => a * 10 + b)).toBe(123);
  await expect(enumerate(null).reduce(fail)).rejects.toThrow("no items");
});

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

test("flatten leaves rows whole straight after a row reader, and only there", async () => {
  const reader = keepWhole(op.map((line) => line.split(",")));
  const rows = enumerate(["a,b"]).transform(reader);
  expect(await rows.flatten().collect()).toEqual([["a", "b"]]);
  expect(await pipe(["a,b"], reader, op.flatten(), op.collect())).toEqual([["a", "b"]]);
  for (const later of [rows.flatten(), rows.drop(0), rows.transform((source) => source)])
    expect(await later.flatten().collect()).toEqual(["a", "b"]);
});

test("RxJS takes an Enumerable", async () => {
  expect(await lastValueFrom(from(range({ to: 3 })).pipe(toArray()))).toEqual([0, 1, 2]);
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

describe("merge and zip", () => {
  test("inputs take turns", async () => {
    expect(await merge(endless(), "ab").take(5).collect()).toEqual([0, "a", 1, "b", 2]);
    expect(await merge().collect()).toEqual([]);
  });

  test("break closes all six", async () => {
    const probes = Array.from({ length: 6 }, (_, n) => silent([n]));
    for await (const _ of merge(...probes.map((probe) => probe.source))) break;
    expect(probes.map((probe) => probe.closes)).toEqual([1, 1, 1, 1, 1, 1]);
  });

  test.each([merge, zip])("an error closes the other input", async (combine) => {
    const other = silent();
    await expect(combine(other.source, endless().map(fail)).collect()).rejects.toThrow("callback");
    expect(other.closes).toBe(1);
  });

  test("a million items beside a silent source keep the heap flat", async () => {
    const heap = [];
    for await (const n of merge(range({ until: 1e6 }), [never()])) {
      if (n % 500_000 === 0) heap.push(globalThis.gc() ?? process.memoryUsage().heapUsed);
      if (n === 1e6) break;
    }
    expect(heap[2] - heap[0]).toBeLessThan(4e6);
  });

  test("zip ends with the shorter input", async () => {
    expect(await zip(silent([1, 2]).source, "ab").collect()).toEqual([
      [1, "a"],
      [2, "b"],
    ]);
  });
});

describe("tee and cache", () => {
  test("the source stays open until the last branch leaves", async () => {
    const probe = silent([1, 2, 3]);
    const [a, b] = enumerate(probe.source).tee();
    expect([await a.first, probe.closes]).toEqual([1, 0]);
    expect([await b.take(3).collect(), probe.closes]).toEqual([[1, 2, 3], 1]);
    await expect(a.first).rejects.toThrow("only once");
  });

  test("overlapping and late readers of a cache share one pass and its error", async () => {
    const error = new Error("x");
    const probe = kinds.generator([1, 2, 3], error);
    const cached = cache(probe.source);
    const results = [...(await Promise.all([drain(cached), drain(cached.tap(turn))])), await drain(cached)];
    expect(results).toEqual(Array(3).fill({ items: [1, 2, 3], error }));
    expect(probe).toMatchObject({ reads: 3, closes: 1 });
  });

  test("a cache that was left early goes on if its source can be read again, and else says why not", async () => {
    const [again, once] = [cache([1, 2, 3]), cache(kinds.generator([1, 2, 3]).source)];
    await Promise.all([again.first, once.first]);
    expect(await again.collect()).toEqual([1, 2, 3]);
    expect(await drain(once)).toMatchObject({
      items: [1],
      error: { message: expect.stringContaining("tee()") },
    });
  });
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

test("lines that each follow an await are joined, and the last does not wait for more", async () => {
  const lines = Array.from({ length: 20_000 }, (_, n) => `${n}`);
  const expected = `${lines.join("\n")}\n`;
  const source = enumerate(lines).concat(root.interval(1e6));
  let [text, chunks] = ["", 0];
  for await (const chunk of source.map(async (line) => line).transform(root.toBytes)) {
    text += Buffer.from(chunk);
    chunks++;
    if (text.length >= expected.length) break;
  }
  expect(text).toBe(expected);
  expect(chunks).toBeLessThan(lines.length / 2);
});
