import { describe, expect, test } from "vitest";
import { merge, range, zip } from "../../src/index.js";
import { endless, fail, never, silent } from "../support/sources.js";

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
