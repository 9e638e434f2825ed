import { expect, test } from "vitest";
import { decodeWith, encodeWith } from "../../src/engine.js";
import { enumerate } from "../../src/index.js";

function* endless(log = []) {
  try {
    for (let n = 0; ; n++) yield n;
  } finally {
    log.push("closed");
  }
}

function silent(first = []) {
  const source = {
    returns: 0,
    [Symbol.asyncIterator]: () => ({
      next: () => (first.length ? Promise.resolve({ value: first.shift() }) : new Promise(() => {})),
      return: () => {
        source.returns++;
        return new Promise(() => {});
      },
    }),
  };
  return source;
}

test("an async callback in mid-batch keeps each item ahead of the next", async () => {
  const log = [];
  await enumerate([1, 2, 3])
    .map((n) => (log.push(`a${n}`) && n === 2 ? Promise.resolve(n) : n))
    .map((n) => log.push(`b${n}`))
    .collect();
  expect(log).toEqual(["a1", "b1", "a2", "b2", "a3", "b3"]);
});

test("an endless flatMap stops at take, and both levels close", async () => {
  const log = [];
  const items = enumerate(endless(log)).flatMap(() => endless(log));
  expect(await items.take(3).collect()).toEqual([0, 1, 2]);
  expect(log).toEqual(["closed", "closed"]);
});

test("a million empty inner iterables do not grow the stack", async () => {
  const items = enumerate(endless()).take(1e6);
  expect(await items.flatMap(() => []).collect()).toEqual([]);
});

test("break pulls nothing ahead and closes the source", async () => {
  const log = [];
  for await (const n of enumerate(endless(log)).map((n) => log.push(n) && n)) if (n === 1) break;
  expect(log).toEqual([0, 1, "closed"]);
});

test("return settles while a read of a silent source is pending", async () => {
  const source = silent();
  const iterator = enumerate(source).map(String)[Symbol.asyncIterator]();
  const pending = iterator.next();
  expect(await iterator.return()).toEqual({ done: true, value: undefined });
  expect(await pending).toEqual({ done: true, value: undefined });
  expect(source.returns).toBe(1);
});

test("a decoder's items arrive before its error", async () => {
  const letters = decodeWith(() => ({
    *write(chunk) {
      yield [...chunk];
      throw new Error("bad chunk");
    },
    end: () => [],
  }));
  const seen = [];
  const consume = async () => {
    for await (const letter of enumerate(["ab"]).transform(letters)) seen.push(letter);
  };
  await expect(consume()).rejects.toThrow("bad chunk");
  expect(seen).toEqual(["a", "b"]);
});

test("an encoder joins a batch, and does not hold a live item back", async () => {
  const join = encodeWith(() => {
    const parts = [];
    return {
      write: (item) => parts.push(item) === 3,
      flush: () => (parts.length ? [parts.splice(0).join("")] : []),
    };
  });
  expect(await enumerate([1, 2, 3, 4]).transform(join).collect()).toEqual(["123", "4"]);
  const live = enumerate(silent([1])).transform(join);
  expect(await live[Symbol.asyncIterator]().next()).toEqual({ done: false, value: "1" });
});

test("each step's index counts its own items, whether the step before waits or not", async () => {
  const indexes = await enumerate([5, 6, 7, 8])
    .filter((n) => n !== 6)
    .map((n, index) => (n === 7 ? Promise.resolve([index]) : [index]))
    .map((seen, index) => [...seen, index])
    .filter((seen, index) => seen.push(index) && index > 0)
    .map((seen, index) => [...seen, index])
    .reduce((all, seen, index) => `${all} ${seen.join("")}${index}`, "");
  expect(indexes).toBe(" 11100 22211");
});
