import { AsyncLocalStorage } from "node:async_hooks";
import { EventEmitter } from "node:events";
import { sleep } from "@procflow/iter";
import { expect, test } from "vitest";
import { fromEvent, produce, WritableIterable } from "../src/index.js";

const storage = new AsyncLocalStorage();

test("jobs run in the reader's context, whoever writes them", async () => {
  const queue = new WritableIterable();
  const emitter = new EventEmitter();
  const sources = [
    [queue, () => queue.write(1)],
    [fromEvent(emitter, "job"), () => emitter.emit("job")],
    [produce((out) => storage.run("producer", () => [1, 2, 3].map((n) => out.write(n)))), () => {}],
  ];
  for (const [source, write] of sources) {
    const contexts = storage.run("worker", () =>
      source
        .take(3)
        .map(async () => storage.getStore())
        .collect(),
    );
    for (const user of "abc") storage.run(user, write);
    expect(await contexts).toEqual(["worker", "worker", "worker"]);
  }
});

test("a reader that feeds its own queue still hears an abort", async () => {
  const queue = new WritableIterable();
  const controller = new AbortController();
  // The limit turns a deaf loop into a failure.
  const reading = queue
    .tap(() => void queue.write(1))
    .take(1e8)
    .takeUntil(controller.signal)
    .count();
  await sleep(1);
  setImmediate(() => controller.abort());
  await queue.write(1);
  expect(await reading).toBeLessThan(1e8);
});

test("a loop of writes to a slow reader lets the event loop run", async () => {
  const queue = new WritableIterable();
  const reading = queue.forEach(() => {
    for (const end = performance.now() + 5; performance.now() < end; );
  });
  let [writes, heard] = [0, false];
  setImmediate(() => {
    heard = true;
  });
  while (!heard && writes++ < 50) await queue.write(1);
  await queue.close();
  await reading;
  expect(writes).toBeLessThan(10);
});
