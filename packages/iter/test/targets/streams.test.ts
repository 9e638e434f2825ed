import { Writable } from "node:stream";
import { describe, expect, test, vi } from "vitest";
import { enumerate, range } from "../../src/index.js";
import { kinds, silent, turn } from "../support/sources.js";

const targets = {
  web: (write, log) =>
    new WritableStream({
      write,
      close: () => void log.push("closed"),
      abort: () => void log.push("aborted"),
    }),
  node: (write, log) =>
    new Writable({
      objectMode: true,
      highWaterMark: 2,
      write: (item, _, done) =>
        turn()
          .then(() => write(item))
          .then(() => done(), done),
      destroy(error, done) {
        if (!error) log.push(this.writableFinished ? "closed" : "aborted");
        done(error);
      },
    }),
  Writable: (write, log) => ({
    write: async (item) => void write(item) ?? true,
    close: async (error) => void log.push(error ? "aborted" : "closed"),
  }),
};

describe.each(Object.entries(targets))("writeTo a %s target", (_, create) => {
  test.each([
    ["end", {}, ["closed"]],
    ["bad", {}, ["aborted"]],
    ["end", { noclose: true }, []],
    ["bad", { noclose: true }, []],
  ])("on %s with %o", async (ending, options, last) => {
    const log = [];
    const target = create((item) => void log.push(item), log);
    const writing = enumerate(kinds.batch([1, 2, 3], ending).source).writeTo(target, options);
    expect(await writing.then(() => "end", String)).toBe(ending);
    expect(log).toEqual([1, 2, 3, ...last]);
    expect(target.locked).toBeFalsy();
  });

  test("a failed write closes a silent source", async () => {
    const probe = silent([1]);
    const target = create(() => JSON.parse("{"), []);
    await expect(enumerate(probe.source).writeTo(target)).rejects.toThrow(SyntaxError);
    expect(probe.closes).toBe(1);
  });
});

test("writeTo stops when the reader of a Writable has left", async () => {
  const target = { write: vi.fn(async (n) => n < 2), close: async () => {} };
  await range({ to: Infinity }).writeTo(target);
  expect(target.write).toHaveBeenCalledTimes(3);
  await enumerate(silent().source).writeTo({ ...target, signal: AbortSignal.timeout(5) });
  await enumerate(silent().source).writeTo({ ...target, signal: AbortSignal.abort() });
});

test("a slow Node stream gets every item that came before an error", async () => {
  const items = [1, 2, 3, 4, 5, 6, 7, 8];
  const written = [];
  const write = (item, _encoding, done) => setTimeout(() => done(void written.push(item)), 50);
  const source = enumerate(kinds.generator(items, new Error("failed")).source);
  await expect(source.writeTo(new Writable({ objectMode: true, write }))).rejects.toThrow("failed");
  expect(written).toEqual(items);
});
