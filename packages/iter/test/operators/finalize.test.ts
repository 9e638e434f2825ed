import { describe, expect, test, vi } from "vitest";
import { enumerate } from "../../src/index.js";
import { kinds, turn } from "../support/sources.js";

describe("finalize", () => {
  test.each([
    ["the end", "end", (items) => items.collect()],
    ["an error", "failed", (items) => items.collect()],
    ["an early stop", "silence", (items) => items.take(1).first],
    ["an abort", "silence", (items) => items.withSignal(AbortSignal.timeout(1)).collect()],
    ["disposal", "silence", (items) => items[Symbol.asyncDispose]()],
  ])("runs once after %s, when the source is closed, and is awaited", async (_, ending, read) => {
    const probe = kinds.batch([1], ending);
    const log = [];
    const items = enumerate(probe.source).finalize(() => turn().then(() => log.push(probe.closes)));
    await read(items).catch(String);
    expect(log).toEqual([1]);
    await turn();
    expect(log).toEqual([1]);
  });

  test("runs for each pass, and its error gives way to an earlier one", async () => {
    const fn = vi.fn(() => Promise.reject("finalize"));
    const items = enumerate([1]).finalize(fn);
    await expect(items.collect()).rejects.toBe("finalize");
    await expect(items.forEach(() => Promise.reject("consumer"))).rejects.toBe("consumer");
    expect(fn).toHaveBeenCalledTimes(2);
  });
});
