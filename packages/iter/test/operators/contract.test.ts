import { getEventListeners } from "node:events";
import fc from "fast-check";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { createSource, OPEN } from "../../src/engine.js";
import { enumerate } from "../../src/index.js";
import { cases, signal } from "../support/operators.js";
import { drain, kinds, turn } from "../support/sources.js";

// Vitest itself fails the run on an unhandled rejection.
const RUNS = { seed: 7, numRuns: 12 };
const numbers = fc.array(fc.integer({ min: 0, max: 9 }), { maxLength: 9 });
const sometimesAsync = (fn) => (a, b, c) => ((b ?? 0) % 2 ? fn(a, b, c) : Promise.resolve(fn(a, b, c)));
const ITEMS = [1, 2, 4, 5, 8, 3];

beforeEach(() =>
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "setInterval", "clearInterval"] }),
);
afterEach(() => vi.useRealTimers());

/** Waits for `promise` while short timers fire, and long ones stay to be counted. */
async function settle(promise) {
  let pending = true;
  const result = promise.finally(() => {
    pending = false;
  });
  result.catch(() => {});
  while (pending) {
    await turn();
    if (pending && vi.getTimerCount() > 0) vi.advanceTimersByTime(1);
  }
  return result;
}

async function expectReleased(probe) {
  expect(probe.closes).toBe(1);
  await turn();
  await turn();
  expect([probe.closes, vi.getTimerCount(), getEventListeners(signal, "abort").length]).toEqual([1, 0, 0]);
}

/** Throws if the flow speaks while it is paused, after its end or after close. */
function policed(source) {
  return createSource((sink) => {
    let running = false;
    const speak = (say) => (value) => {
      if (!running) queueMicrotask(() => expect.unreachable("the flow spoke out of turn"));
      running = false;
      running = say(value) === true;
      return running;
    };
    const flow = source[OPEN]({
      push: speak((item) => sink.push(item)),
      end: speak(() => void sink.end()),
      fail: speak((error) => void sink.fail(error)),
    });
    return {
      resume() {
        running = true;
        flow.resume();
      },
      close() {
        running = false;
        return flow.close();
      },
    };
  });
}

const readers = [
  async (source) => (await drain(policed(source))).items,
  (source) => enumerate(policed(source)).collect(),
  (source) =>
    enumerate(policed(source))
      .map(sometimesAsync((item) => item))
      .collect(),
];

describe.each(cases)("$name", ({ apply, model, stops, tail = [], holdsBack }) => {
  describe.each(Object.keys(kinds))("over a %s", (kind) => {
    const make = kinds[kind];

    test("matches the Array model and releases the source", async () => {
      const wrappers = fc.constantFrom((fn) => fn, sometimesAsync);
      const property = fc.asyncProperty(
        numbers,
        wrappers,
        fc.constantFrom(...readers),
        async (items, f, read) => {
          const probe = make(items);
          expect(await settle(read(apply(probe.source, f)))).toEqual([...model(items), ...tail]);
          await expectReleased(probe);
        },
      );
      await fc.assert(property, RUNS);
    });

    test("runs nothing before it is consumed, and can be disposed of unread", async () => {
      const probe = make(ITEMS);
      const callback = vi.fn();
      const pipeline = apply(probe.source, () => callback);
      await turn();
      expect([probe.reads, callback.mock.calls.length, vi.getTimerCount()]).toEqual([0, 0, 0]);
      await pipeline[Symbol.asyncDispose]();
      await expectReleased(probe);
    });

    test("gives the values before an error first", async () => {
      const failure = new Error("source failed");
      const probe = make(ITEMS, failure);
      const { items, error } = await settle(drain(policed(apply(probe.source))));
      if (!holdsBack) expect(items).toEqual(model(ITEMS));
      expect(error).toBe(stops ? undefined : failure);
      await expectReleased(probe);
    });

    test("releases the source on break", async () => {
      const probe = make(ITEMS);
      const takeOne = async () => {
        for await (const item of apply(probe.source)) return item;
      };
      expect(await settle(takeOne())).toEqual(model(ITEMS)[0]);
      await expectReleased(probe);
    });

    test("releases the source when the consumer throws", async () => {
      const probe = make(ITEMS);
      const consume = enumerate(apply(probe.source))
        .concat([0])
        .every(() => Promise.reject(new Error("consumer")));
      await expect(settle(consume)).rejects.toThrow("consumer");
      await expectReleased(probe);
    });

    if (!stops)
      test.each(["return", "abort", "dispose"])("%s settles while the source is silent", async (way) => {
        const probe = make([1], "silence");
        const controller = new AbortController();
        const pipeline = apply(probe.source);
        const iterator = (way === "abort" ? pipeline.withSignal(controller.signal) : pipeline)[
          Symbol.asyncIterator
        ]();
        const outcome = drain(iterator);
        await turn();
        if (way === "abort") controller.abort("stop");
        else await (way === "return" ? iterator.return() : pipeline[Symbol.asyncDispose]());
        expect((await outcome).error).toBe(way === "abort" ? "stop" : undefined);
        expect(getEventListeners(controller.signal, "abort")).toEqual([]);
        await expectReleased(probe);
      });
  });
});

test("any chain of operators matches the chain of their models", async () => {
  const chain = fc.array(
    fc.constantFrom(...cases.filter(({ name }) => !/enum|batch|^zip|switch/.test(name))),
    {
      maxLength: 5,
    },
  );
  const setting = fc.tuple(numbers, fc.constantFrom(...Object.values(kinds)), fc.constantFrom(...readers));
  const property = fc.asyncProperty(chain, setting, async (steps, [items, make, read]) => {
    const probe = make(items);
    const pipeline = steps.reduce(
      (source, { apply }) => apply(policed(enumerate(source)), sometimesAsync),
      probe.source,
    );
    const expected = steps.reduce((list, { model, tail = [] }) => [...model(list), ...tail], items);
    expect((await settle(read(enumerate(pipeline)))).join()).toBe(expected.join());
    await turn();
    await expectReleased(probe);
  });
  await fc.assert(property, { ...RUNS, numRuns: 600 });
});
