import { setImmediate as turn } from "node:timers/promises";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { WritableIterable } from "../src/index.js";

const state = (promise) => Promise.race([promise, turn("pending")]);

describe("backpressure", () => {
  test("with room for 4, the fifth write waits until one read", async () => {
    const queue = new WritableIterable({ highWaterMark: 4 });
    const writes = [1, 2, 3, 4, 5, 6].map((n) => queue.write(n));
    expect(await Promise.all(writes.map(state))).toEqual([true, true, true, true, "pending", "pending"]);
    expect(await queue[Symbol.asyncIterator]().next()).toEqual({ done: false, value: 1 });
    expect(await Promise.all(writes.slice(4).map(state))).toEqual([true, "pending"]);
  });

  test("with no room, a write ends when its item is read", async () => {
    const queue = new WritableIterable({ highWaterMark: 0 });
    const write = queue.write("a");
    expect(await state(write)).toBe("pending");
    expect(await queue.first).toBe("a");
    expect(await write).toBe(true);
  });

  test("a million writes that nobody awaits keep their order", async () => {
    const queue = new WritableIterable();
    for (let n = 0; n < 1e6; n++) queue.write(n);
    await queue.close();
    expect(await queue.reduce((inOrder, n, index) => inOrder + Number(n === index), 0)).toBe(1e6);
  });

  test("a write from the reader's own callback queues behind the current item", async () => {
    const queue = new WritableIterable();
    const seen = queue
      .map((n) => {
        if (n < 3) queue.write(n + 1);
        else queue.close();
        return n;
      })
      .collect();
    queue.write(0);
    expect(await seen).toEqual([0, 1, 2, 3]);
  });

  test("any order of writes and reads matches a model", async () => {
    const steps = fc.array(fc.constantFrom("write", "read"), { maxLength: 30 });
    const property = fc.asyncProperty(fc.nat(4), steps, async (highWaterMark, script) => {
      const queue = new WritableIterable({ highWaterMark });
      const reader = queue[Symbol.asyncIterator]();
      const accepted = [];
      const read = [];
      let writes = 0;
      let reads = 0;
      for (const step of script) {
        if (step === "write") {
          const item = writes++;
          queue.write(item).then(() => accepted.push(item));
        } else {
          reads++;
          reader.next().then(({ value }) => read.push(value));
        }
        await turn();
        expect(read).toEqual([...Array(Math.min(writes, reads)).keys()]);
        expect(accepted).toEqual([...Array(Math.min(writes, reads + highWaterMark)).keys()]);
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

describe("overflow", () => {
  test.each([
    ["drop-oldest", [3, 4]],
    ["drop-newest", [1, 2]],
  ])("%s never waits", async (overflow, kept) => {
    const queue = new WritableIterable({ highWaterMark: 2, overflow });
    for (const n of [1, 2, 3, 4]) expect(await queue.write(n)).toBe(true);
    await queue.close();
    expect(await queue.collect()).toEqual(kept);
  });

  test("error tells the writer, and the reader after the items that fitted", async () => {
    const queue = new WritableIterable({ highWaterMark: 2, overflow: "error" });
    for (const n of [1, 2, 3, 4]) queue.write(n);
    await turn();
    await expect(queue.write(5)).rejects.toThrow(/overflow: 2 items.*highWaterMark/);
    const seen = [];
    await expect(queue.map((n) => seen.push(n)).collect()).rejects.toThrow(RangeError);
    expect(seen).toEqual([1, 2]);
  });
});

describe("endings", () => {
  test("close does not wait; the reader gets waiting items too, and then the error", async () => {
    const onclose = vi.fn();
    const queue = new WritableIterable({ highWaterMark: 1, onclose });
    const writes = [1, 2, 3].map((n) => queue.write(n));
    const error = new Error("source broke");
    await queue.close(error);
    await queue.close(new Error("too late"));
    expect(queue.isClosed).toBe(true);
    await expect(queue.write(4)).rejects.toThrow(/after close/);
    const seen = [];
    await expect(queue.map((n) => seen.push(n)).collect()).rejects.toBe(error);
    expect(seen).toEqual([1, 2, 3]);
    expect(await Promise.all(writes)).toEqual([true, true, true]);
    expect(onclose).toHaveBeenCalledOnce();
  });

  test("when the reader leaves, waiting and later writes resolve false", async () => {
    const onclose = vi.fn();
    const queue = new WritableIterable({ highWaterMark: 1, onclose });
    const { signal } = queue;
    const writes = [1, 2, 3].map((n) => queue.write(n));
    for await (const _ of queue) break;
    expect(await Promise.all(writes)).toEqual([true, true, false]);
    expect([queue.isClosed, signal.aborted]).toEqual([true, true]);
    await queue.close();
    expect(await queue.write(4)).toBe(false);
    expect(onclose).toHaveBeenCalledOnce();
  });

  test("return() settles while a read is pending", async () => {
    const queue = new WritableIterable();
    const reader = queue[Symbol.asyncIterator]();
    const pending = reader.next();
    await reader.return();
    expect((await pending).done).toBe(true);
    expect(queue.signal.aborted).toBe(true);
  });

  test("disposing of an unread queue frees its writers", async () => {
    const onclose = vi.fn();
    const queue = new WritableIterable({ highWaterMark: 0, onclose });
    const write = queue.write(1);
    await queue[Symbol.asyncDispose]();
    expect(await write).toBe(false);
    expect(onclose).toHaveBeenCalledOnce();
  });

  test("a failure of onclose goes to the side that closed", async () => {
    const onclose = () => Promise.reject(new Error("clean-up failed"));
    const closed = new WritableIterable({ onclose });
    await expect(closed.close()).rejects.toThrow("clean-up failed");
    expect(await closed.collect()).toEqual([]);
    const left = new WritableIterable({ onclose });
    left.write(1);
    await expect(left.first).rejects.toThrow("clean-up failed");
  });

  test("onclose may wait for the reader", async () => {
    const queue = new WritableIterable({ onclose: () => items });
    const items = queue.collect();
    queue.write(1);
    await queue.close();
    expect(await items).toEqual([1]);
  });

  test("a second reader is an error that leaves the first alone", async () => {
    const queue = new WritableIterable();
    const first = queue.collect();
    await expect(queue.collect()).rejects.toThrow(/WritableIterable can be read only once/);
    await queue.write(1);
    await queue.close();
    expect(await first).toEqual([1]);
  });
});

describe("toWritableStream", () => {
  test("takes a pipeTo, with its end or its error", async () => {
    const queue = new WritableIterable({ highWaterMark: 1 });
    const piped = ReadableStream.from([1, 2, 3]).pipeTo(queue.toWritableStream());
    expect(await queue.collect()).toEqual([1, 2, 3]);
    await piped;

    const failing = new WritableIterable();
    await failing.toWritableStream().abort(new Error("upstream broke"));
    await expect(failing.collect()).rejects.toThrow("upstream broke");
  });

  test("cancels a silent source when the reader leaves", async () => {
    const cancel = vi.fn();
    const queue = new WritableIterable();
    const source = new ReadableStream({ start: (controller) => controller.enqueue(1), cancel });
    const piped = source.pipeTo(queue.toWritableStream()).catch((error) => error.name);
    expect(await queue.first).toBe(1);
    expect(await piped).toBe("AbortError");
    expect(cancel).toHaveBeenCalledOnce();
  });
});

test.each([
  [{ highWaterMark: -1 }, /highWaterMark.*-1/],
  [{ highWaterMark: 1.5 }, /highWaterMark.*1\.5/],
  [{ overflow: "drop" }, /drop-oldest.*"drop"/],
  [{ onclose: 3 }, /onclose.*3/],
  [{ highWatermark: 3 }, /Unknown option "highWatermark"/],
  [16, /object.*16/],
])("the options %j are refused at the call", (options, message) => {
  expect(() => new WritableIterable(options)).toThrow(message);
});
