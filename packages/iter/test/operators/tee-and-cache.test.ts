import { describe, expect, test } from "vitest";
import { cache, enumerate, pipe, range } from "../../src/index.js";
import * as op from "../../src/operators.js";
import { drain, kinds, silent, turn } from "../support/sources.js";

describe("tee and cache", () => {
  test("a cache made by pipe or transform serves every reader from one pass", async () => {
    for (const apply of [
      (source) => pipe(source, op.cache()),
      (source) => enumerate(source).transform(op.cache()),
    ]) {
      const cached = apply(kinds.generator([1, 2]).source);
      expect([await drain(cached), await drain(cached)]).toEqual([{ items: [1, 2] }, { items: [1, 2] }]);
    }
  });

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

describe("tee with maxLag", () => {
  test.each([0, 1, 3])("keeps the fast branch within %i items of the slow", async (maxLag) => {
    const [fast, slow] = range({ to: 20 }).tee(2, { maxLag });
    let taken = 0;
    const [leads] = await Promise.all([
      fast.map((n) => n + 1 - taken).collect(),
      slow.forEach(() => ++taken && turn()),
    ]);
    expect(taken).toBe(20);
    // Within one round, the fast branch gets its item first.
    expect(Math.max(...leads)).toBe(Math.max(1, maxLag));
  });

  test("goes on when the slow branch leaves", async () => {
    const [fast, unread] = range({ to: 20 }).tee(2, { maxLag: 2 });
    const counting = fast.count();
    await turn();
    await unread[Symbol.asyncDispose]();
    expect(await counting).toBe(20);
  });
});
