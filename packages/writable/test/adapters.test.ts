import { EventEmitter, getEventListeners } from "node:events";
import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { setTimeout as sleep, setImmediate as turn } from "node:timers/promises";
import * as rx from "rxjs";
import { describe, expect, test, vi } from "vitest";
import { fromEvent, fromObservable, produce } from "../src/index.js";

describe("fromEvent", () => {
  test("pauses node:readline and loses no line", async () => {
    const lines = Array.from({ length: 5000 }, (_, n) => `line ${n}`);
    let produced = 0;
    const input = Readable.from(lines).map((line) => {
      produced++;
      return `${line}\n`;
    });
    const readline = createInterface({ input });
    const events = fromEvent(readline, "line", { highWaterMark: 8 });
    await new Promise((resolve) => readline.once("pause", resolve));
    await sleep(20);
    expect(produced).toBeLessThan(500);
    expect(await events.map((line) => turn(line)).collect()).toEqual(lines);
    expect(readline.listenerCount("line")).toBe(0);
  });

  test.each([
    ["an end event", (emitter) => emitter.emit("done")],
    ["close()", (_, events) => events.close()],
    ["the reader leaving", () => {}],
  ])("removes its listeners after %s", async (_, stop) => {
    const emitter = new EventEmitter();
    const onclose = vi.fn();
    const events = fromEvent(emitter, "item", { end: "done", onclose });
    emitter.emit("item", 1, "ignored");
    stop(emitter, events);
    expect(await events.first).toBe(1);
    expect(emitter.eventNames()).toEqual([]);
    expect(onclose).toHaveBeenCalledOnce();
  });

  test("throws an error event after the items before it", async () => {
    const emitter = new EventEmitter();
    const reader = fromEvent(emitter, "item")[Symbol.asyncIterator]();
    emitter.emit("item", 1);
    emitter.emit("error", new Error("socket broke"));
    expect((await reader.next()).value).toBe(1);
    await expect(reader.next()).rejects.toThrow("socket broke");
    expect(emitter.eventNames()).toEqual([]);
  });

  test("reads error events as items when asked to", async () => {
    const emitter = new EventEmitter();
    const events = fromEvent(emitter, "error");
    emitter.emit("error", "a");
    emitter.emit("end");
    expect(await events.collect()).toEqual(["a"]);
  });

  test("does not leave a source paused when the reader goes", async () => {
    const emitter = Object.assign(new EventEmitter(), { pause: vi.fn(), resume: vi.fn() });
    const events = fromEvent(emitter, "item", { highWaterMark: 1 });
    for (const n of [1, 2, 3, 4]) emitter.emit("item", n);
    await events.first;
    await turn();
    expect(emitter.pause).toHaveBeenCalledOnce();
    expect(emitter.resume).toHaveBeenCalledOnce();
  });

  test("reads an EventTarget, and never pauses one", async () => {
    const video = Object.assign(new EventTarget(), { pause: vi.fn(), resume: vi.fn() });
    const events = fromEvent(video, "tick", { end: ["ended"], highWaterMark: 0 });
    for (const type of ["tick", "close", "tick", "ended"]) video.dispatchEvent(new Event(type));
    expect(await events.map((event) => event.type).collect()).toEqual(["tick", "tick"]);
    expect(getEventListeners(video, "tick")).toEqual([]);
    expect(video.pause).not.toHaveBeenCalled();
  });

  test("refuses bad arguments before it listens", () => {
    const emitter = new EventEmitter();
    expect(() => fromEvent(42, "item")).toThrow(/emitter.*42/);
    expect(() => fromEvent(emitter)).toThrow(/event.*undefined/);
    expect(() => fromEvent(emitter, "item", { end: 1 })).toThrow(/end.*1/);
    expect(emitter.eventNames()).toEqual([]);
  });
});

describe("fromObservable", () => {
  test("subscribes for each pass, at its first read", async () => {
    const subscribe = vi.fn(() => rx.of(1, 2, 3).pipe(rx.delay(1)));
    const numbers = fromObservable(rx.defer(subscribe));
    expect(subscribe).not.toHaveBeenCalled();
    expect(await numbers.collect()).toEqual([1, 2, 3]);
    expect(await numbers.collect()).toEqual([1, 2, 3]);
  });

  test("gives the values and then the error", async () => {
    const seen = [];
    const broken = rx.throwError(() => new Error("broke"));
    const source = fromObservable(rx.concat(rx.of(1, 2), broken));
    await expect(source.map((n) => turn(seen.push(n))).collect()).rejects.toThrow("broke");
    expect(seen).toEqual([1, 2]);
  });

  test.each([
    ["a timer", rx.interval(1)],
    ["an endless loop", rx.range(0, Infinity)],
    ["an endless loop behind operators", rx.range(0, Infinity).pipe(rx.mergeMap((n) => rx.of(n)))],
  ])("unsubscribes from %s when the reader leaves", async (_, source) => {
    const finalize = vi.fn();
    const firstThree = fromObservable(source.pipe(rx.finalize(finalize))).take(3);
    expect(await firstThree.collect()).toEqual([0, 1, 2]);
    expect(finalize).toHaveBeenCalledOnce();
  });

  test("leaves a Subject with no observer, and applies overflow", async () => {
    const subject = new rx.Subject();
    const reader = fromObservable(subject, { highWaterMark: 1, overflow: "drop-oldest" })[
      Symbol.asyncIterator
    ]();
    const first = reader.next();
    for (const n of [1, 2, 3, 4]) subject.next(n);
    expect([(await first).value, (await reader.next()).value]).toEqual([1, 4]);
    await reader.return();
    expect(subject.observed).toBe(false);
  });

  test("takes any object with subscribe, and nothing else", async () => {
    const unsubscribe = vi.fn();
    const subscribe = ({ next, complete }) => {
      next("a");
      complete();
      return { unsubscribe };
    };
    expect(await fromObservable({ subscribe }).collect()).toEqual(["a"]);
    expect(unsubscribe).toHaveBeenCalledOnce();
    expect(() => fromObservable([1])).toThrow(/subscribe.*an array/);
  });
});

describe("produce", () => {
  test("starts at the first read and closes on return", async () => {
    const producer = vi.fn(async (out) => {
      for (const n of [1, 2, 3]) await out.write(n);
    });
    const numbers = produce(producer, { highWaterMark: 1 });
    await turn();
    expect(producer).not.toHaveBeenCalled();
    expect(await numbers.collect()).toEqual([1, 2, 3]);
  });

  test.each([new Error("broke"), undefined])("passes on a throw of %s after the items", async (error) => {
    const reader = produce((out) => {
      out.write(1);
      throw error;
    })[Symbol.asyncIterator]();
    expect((await reader.next()).value).toBe(1);
    await expect(reader.next()).rejects.toBe(error);
  });

  test("stops the producer when the reader leaves", async () => {
    const stopped = vi.fn();
    const endless = produce(async (out) => {
      for (let n = 0; await out.write(n); n++);
      await sleep(30_000, undefined, { signal: out.signal }).finally(stopped);
    });
    expect(await endless.take(2).collect()).toEqual([0, 1]);
    await vi.waitFor(() => expect(stopped).toHaveBeenCalled());
  });

  test("refuses what is not a function", () => {
    expect(() => produce("x")).toThrow(/function.*"x"/);
  });
});

test.each([
  ["a terminal", (items) => items.count()],
  ["an async callback", (items) => items.forEach(async () => {})],
])("a writer that never waits lets a timer run, with %s as the reader", async (_name, consume) => {
  const limit = 2e7;
  let written = 0;
  const items = produce(async (out) => {
    while (written < limit && (await out.write(written))) written++;
  });
  await consume(items.takeUntil(sleep(5)));
  expect(written).toBeLessThan(limit);
});
