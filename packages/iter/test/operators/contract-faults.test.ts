// The ways in which the engine could differ from a plain `for await`, tried on every operator.
import { AsyncLocalStorage } from "node:async_hooks";
import { PassThrough } from "node:stream";
import { describe, expect, test, vi } from "vitest";
import { createSource, Outlet } from "../../src/engine.js";
import { enumerate, gunzip, gzip, interval, range, sleep } from "../../src/index.js";
import { cases } from "../support/operators.js";
import { drain, kinds, silent, turn, utf8 } from "../support/sources.js";

const ITEMS = [1, 2, 4, 5, 8, 3];
const storage = new AsyncLocalStorage();
const upTo = (length) => Array.from({ length }, (_, n) => n);

vi.resetModules();
const otherCopy = await import("../../src/index.js");

/** A source that speaks when it is told to, and so in the context of whoever does. */
function pushed() {
  const outlet = new Outlet(undefined);
  const source = createSource((sink) => {
    outlet.attach(sink);
    return { resume: () => void outlet.resume(), close: () => void outlet.close() };
  });
  return { source, write: (item) => outlet.emit(item), end: () => outlet.end(), outlet };
}

/** As a command that prints all it meant to, and then exits with an error. */
function failsWhole(items, error) {
  const { source, write, outlet } = pushed();
  items.forEach(write);
  outlet.fail(error, true);
  return enumerate(source);
}

function busy(ms) {
  for (const end = performance.now() + ms; performance.now() < end; );
}

/**
 * The most calls of a callback that takes 3 ms between two turns of the event loop. Counting, unlike timing,
 * only errs on the low side on a busy machine.
 */
async function longestDeafRun(read) {
  let [run, longest, calls] = [0, 0, 0];
  const enough = new Error("enough");
  const slow = () => {
    if (run++ === 0)
      setImmediate(() => {
        run = 0;
      });
    longest = Math.max(longest, run);
    if (++calls > 14) throw enough;
    busy(3);
  };
  await read(slow).catch((error) => expect(error).toBe(enough));
  return longest;
}

// A test is left out for an operator that it says nothing about, such as one that ends before its source.
describe.each(cases)("$name", ({ name, apply, model, stops, tail = [], holdsBack }) => {
  test("runs callbacks in the reader's context, whoever wakes it", async () => {
    const seen = new Set();
    const noting = (fn) => (a, b, c) => seen.add(storage.getStore()) && fn(a, b, c);
    const input = pushed();
    const reading = storage.run("reader", () => apply(input.source, noting).map(noting(String)).collect());
    for (const item of ITEMS) {
      await turn();
      storage.run("writer", input.write, item);
    }
    await turn();
    storage.run("closer", input.end);
    expect(await reading).toEqual([...model(ITEMS), ...tail].map(String));
    seen.delete("reader");
    expect([...seen]).toEqual([]);
  });

  test("reports a promise that rejects before its turn, and only there", async () => {
    const failure = new Error("soon");
    const items = [1, 2, sleep(1).then(() => Promise.reject(failure))];
    const { error } = await drain(apply(enumerate(items).tap(() => sleep(2))));
    expect(error).toBe(name.startsWith("take") && model([1]).length === 0 ? undefined : failure);
  });

  if (!stops && name !== "toReadableStream")
    test("keeps the last line of a failed command", async () => {
      const failure = new Error("exit 1");
      const lines = apply(failsWhole(ITEMS, failure)).map((item) => `\n${item}`).lines;
      const expected = model(ITEMS).map(String);
      const items = name.startsWith("toSorted") ? [] : ["", ...expected];
      expect(await drain(lines)).toEqual({ items, error: failure });
    });

  if (!stops && !holdsBack)
    test("gives no line that an error may have cut short", async () => {
      const source = kinds.batch(ITEMS, new Error("cut")).source;
      const { items } = await drain(apply(source).map((item) => `\n${item}`).lines);
      expect(items).toEqual(["", ...model(ITEMS).map(String)].slice(0, -1));
    });

  if (!stops && !name.includes("pipe"))
    test("lets the event loop run between slow items", async () => {
      expect(await longestDeafRun((slow) => apply(range({ to: 60 })).forEach(slow))).toBeLessThan(13);
    });

  if (!stops)
    test("ends when another copy of the package disposes of its source", async () => {
      const source = otherCopy.enumerate(silent([1]).source);
      const outcome = apply(source)
        .collect()
        .catch((error) => error);
      await turn();
      await source[Symbol.asyncDispose]();
      expect(await outcome).toMatchObject({ name: "AbortError" });
    });

  const nests =
    !stops &&
    tail.length === 0 &&
    `${model(ITEMS)}` === `${ITEMS}` &&
    !/pipe|^(transform|throttle|toRead|gzip|batch)/.test(name);
  if (nests)
    test("can be nested past the depth of the stack", async () => {
      const probe = kinds.batch([1, 2]);
      const deep = upTo(/[lL]ines|Text|split|tee|zip/.test(name) ? 300 : 2000).reduce(
        (source) => apply(source),
        probe.source,
      );
      expect([await deep.collect(), probe.closes]).toEqual([[1, 2], 1]);
    });
});

describe("the reader's context", () => {
  const contextsOf = (source, reader) =>
    storage.run(reader, () => source.map(() => storage.getStore()).collect());

  test("holds for each reader of tee and cache", async () => {
    const ticks = () => interval(1).take(2);
    const cached = ticks().cache();
    for (const [a, b] of [ticks().tee(), [cached, cached]])
      expect((await Promise.all([contextsOf(a, "a"), contextsOf(b, "b")])).join()).toBe("a,a,b,b");
  });

  test("holds for a Node stream", async () => {
    const stream = new PassThrough({ objectMode: true });
    const contexts = contextsOf(enumerate(stream), "reader");
    await turn();
    storage.run("writer", () => stream.end(1));
    expect(await contexts).toEqual(["reader"]);
  });

  test("holds for what an abort sets off", async () => {
    const controller = new AbortController();
    const finalized = [];
    const pipeline = enumerate(silent().source)
      .finalize(() => finalized.push(storage.getStore()))
      .withSignal(controller.signal)
      .catchError(() => [storage.getStore()]);
    const items = storage.run("reader", () => pipeline.collect());
    await turn();
    storage.run("aborter", () => controller.abort());
    expect([await items, finalized]).toEqual([["reader"], ["reader"]]);
  });

  test("is that of each call of an iterator's next", async () => {
    const input = pushed();
    const iterator = enumerate(input.source)
      .map(() => storage.getStore())
      [Symbol.asyncIterator]();
    for (const reader of ["a", "b"]) {
      const next = storage.run(reader, () => iterator.next());
      storage.run("writer", input.write, 1);
      expect((await next).value).toBe(reader);
    }
  });
});

describe("the event loop runs between the slow items of", () => {
  const sources = {
    "an array": () => enumerate(upTo(99)),
    "a long array, after a few quick ones": () => enumerate(upTo(5000)).drop(3),
    "a range": () => range({ to: 99 }),
    "a Set": () => enumerate(new Set(upTo(99))),
    "a generator": () => enumerate(kinds.generator(upTo(99)).source),
    "a Node stream": () => enumerate(PassThrough.from(upTo(99))),
    "one chunk of lines": () => enumerate([utf8("line\n".repeat(99))]).lines,
    "one inner array": () => enumerate([0]).flatMap(() => upTo(99)),
    "a replay of cache": async () => {
      const cached = range({ to: 99 }).cache();
      await cached.count();
      return cached;
    },
    "a backlog of tee": async () => {
      const [ahead, behind] = range({ to: 99 }).tee();
      await ahead.count();
      return behind;
    },
    "results that waited": () => range({ to: 99 }).concurrentMap((n) => n || sleep(2), { concurrency: 99 }),
  };
  test.each(Object.keys(sources))("%s", async (kind) => {
    const forAwait = async (slow) => {
      for await (const _ of await sources[kind]()) slow();
    };
    expect(await longestDeafRun(async (slow) => (await sources[kind]()).forEach(slow))).toBeLessThan(13);
    expect(await longestDeafRun(forAwait)).toBeLessThan(13);
  });

  test("a pipeline with a signal, even after quick ones", async () => {
    const items = range({ to: 1e6 }).withSignal(new AbortController().signal);
    expect(await longestDeafRun((slow) => items.forEach((n) => n > 50_000 && slow()))).toBeLessThan(13);
  });
});

test("stopping for the event loop costs switchMap no item", async () => {
  const items = enumerate([0, 1]).switchMap(() => upTo(12));
  expect(await items.tap(() => busy(2)).count()).toBe(24);
});

test("promises that are not reached yet may reject, in a Set and after concat too", async () => {
  const soon = () => sleep(1).then(() => Promise.reject("soon"));
  const slow = () => sleep(5);
  await expect(enumerate(new Set([1, soon()])).forEach(slow)).rejects.toBe("soon");
  await expect(enumerate([1]).concat([soon()]).forEach(slow)).rejects.toBe("soon");
  expect(await enumerate([1, soon()]).first).toBe(1);
  await slow();
});

describe("deeply nested pages", () => {
  const PAGES = 1500;
  const nestings = {
    "flatMap and concat": (last) => {
      const page = (n) =>
        n === PAGES ? last : enumerate([n]).flatMap(() => enumerate([n]).concat(page(n + 1)));
      return page(0);
    },
    "async flatMap": (last) => {
      const page = (n) =>
        n === PAGES ? last : enumerate([n]).flatMap(async () => enumerate([n]).concat(page(n + 1)));
      return page(0);
    },
    "concat, at the end": (last) =>
      upTo(PAGES)
        .reduce((all, n) => all.concat([n]), enumerate())
        .concat(last),
    "concat, at the start": (last) => upTo(PAGES).reduceRight((all, n) => enumerate([n]).concat(all), last),
  };
  test.each(Object.keys(nestings))("of %s end, fail and close", async (kind) => {
    const nest = nestings[kind];
    expect(await nest([]).collect()).toEqual(upTo(PAGES));
    await expect(nest(kinds.batch([], "failed").source).count()).rejects.toBe("failed");
    const probe = silent([-1]);
    expect([await nest(probe.source).nth(PAGES), probe.closes]).toEqual([-1, 1]);
    expect(await nest([]).first).toBe(0);
  });
});

test("gunzip keeps the last line of a failed command only if the data is complete", async () => {
  const zipped = await enumerate([utf8("x\ny")])
    .transform(gzip)
    .bytes();
  const linesOf = (bytes) => drain(failsWhole([bytes], "exit 1").transform(gunzip).lines);
  expect(await linesOf(zipped)).toEqual({ items: ["x", "y"], error: "exit 1" });
  expect(await linesOf(zipped.subarray(0, -8))).toEqual({ items: ["x"], error: "exit 1" });
});

test("a failed command inside a callback does not make a cut line whole", async () => {
  const chunks = enumerate(["x\ny", "z\n"]).tap((_, index) => index && failsWhole([], "exit 1").count());
  expect(await drain(chunks.lines)).toEqual({ items: ["x"], error: "exit 1" });
});

test("any number of writers share a stream without a warning of a leak", async () => {
  const stream = new PassThrough({ objectMode: true, highWaterMark: 99 });
  const writing = upTo(20).map((n) =>
    interval(1)
      .take(1)
      .map(() => n)
      .writeTo(stream, { noclose: true }),
  );
  const listeners = () => ["error", "close", "drain", "finish"].map((event) => stream.listenerCount(event));
  expect(listeners()).toEqual([1, 1, 1, 1]);
  await Promise.all(writing);
  expect([stream.readableLength, listeners()]).toEqual([20, [0, 0, 0, 0]]);
});

describe("a cache that was left early", () => {
  const afterFirst = async (...passes) => {
    const cached = enumerate({ [Symbol.iterator]: () => passes.shift().values() }).cache();
    await cached.first;
    return drain(cached);
  };

  test("never splices two passes that differ", async () => {
    const slow = (n) => sleep(10 - 4 * n).then(() => n);
    const cached = enumerate([0, 1, 2]).concurrentUnorderedMap(slow, { concurrency: 3 }).cache();
    await cached.first;
    const { items, error } = await drain(cached);
    expect(error ? error.message : items.toSorted().join()).toMatch(/^0,1,2$|second pass/);
  });

  class Hidden {
    #value;
    constructor(value) {
      this.#value = value;
    }
    get value() {
      return this.#value;
    }
  }
  const loop = (n) => {
    const node = { n };
    return Object.assign(node, { node });
  };
  const makers = [
    (n) => n,
    (n) => ({ a: [n] }),
    (n) => new Date(n),
    (n) => new Map([[n, 0]]),
    (n) => utf8(`${n}`),
    loop,
  ];

  test.each(makers)("goes on only if the second pass starts with equal items: %s", async (make) => {
    expect(await afterFirst([make(1)], [make(1), make(2)])).toEqual({ items: [make(1), make(2)] });
    expect((await afterFirst([make(1)], [make(2), make(1)])).error.message).toContain("differs at item 1");
  });

  test("refuses a second pass that is shorter, or cannot be compared", async () => {
    expect((await afterFirst([1], [])).error.message).toContain("differs at item 1");
    expect((await afterFirst([new Hidden(1)], [new Hidden(2)])).error.message).toContain("tee()");
  });
});
