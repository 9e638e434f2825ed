import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { enumerate } from "../../src/index.js";

let warn;
beforeEach(() => {
  warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
});
afterEach(() => vi.restoreAllMocks());

const countKeys = {
  countBy: async (keys, key) => (await enumerate(keys).countBy(key)).size,
  groupBy: async (keys, key) => (await enumerate(keys).groupBy(async (item) => key(item))).size,
  distinct: (keys, key) => enumerate(keys).distinct(key).count(),
};

describe.each(Object.entries(countKeys))("%s", (name, count) => {
  test.each([
    ["Dates", (n) => new Date(n), "getTime()", (date) => date.getTime()],
    ["arrays", (n) => ["a", new Date(n)], "JSON.stringify", JSON.stringify],
    ["objects", (n) => ({ n }), "JSON.stringify", JSON.stringify],
  ])("keeps equal %s apart, and warns once with advice that works", async (kind, make, advice, mend) => {
    const keys = [1, 2, 1, 2, 1].map(make);
    expect(await count(keys, (key) => mend(key))).toBe(2);
    expect(warn).not.toHaveBeenCalled();
    expect(await count(keys, (key) => key)).toBe(5);
    expect(warn.mock.calls).toEqual([[expect.stringContaining(`${name}: two keys are ${kind}`)]]);
    expect(warn.mock.calls[0][0]).toContain(advice);
  });

  test("says nothing of keys that differ, that are one object, or whose content is not plain", async () => {
    const same = [1];
    const loop = () => {
      const node = [];
      node.push(node);
      return node;
    };
    const getter = () =>
      Object.defineProperty({}, "a", { enumerable: true, get: () => expect.unreachable() });
    const keys = [
      same,
      same,
      ["1"],
      ["a,b"],
      ["a", "b"],
      {},
      {},
      new Map(),
      new Map(),
      null,
      loop(),
      getter(),
    ];
    expect(await count(keys, (key) => key)).toBe(keys.length - 1);
    expect(warn).not.toHaveBeenCalled();
  });
});
