import { expectTypeOf, test } from "vitest";
import { type Enumerable, enumerate, type Transformer, type TransformerFunction } from "../../src/index.js";
import {
  concurrentFlatMap,
  countBy,
  expand,
  finalize,
  join,
  pipe,
  prefetch,
  share,
  toSorted,
} from "../../src/operators.js";

const words = enumerate(["a"]);

test("the gathering and concurrent steps infer their types", () => {
  expectTypeOf(words.groupBy(async (word) => word.length)).toEqualTypeOf<Promise<Map<number, string[]>>>();
  expectTypeOf(words.concurrentFlatMap(async (word) => [word.length])).toEqualTypeOf<Enumerable<number>>();
  expectTypeOf(words.tee(2, { maxLag: 1 })).toEqualTypeOf<[Enumerable<string>, Enumerable<string>]>();
  const counts = pipe(
    words,
    prefetch(1),
    concurrentFlatMap((word) => [word.length]),
    toSorted((a, b) => a - b),
    finalize(() => {}),
    countBy((n) => n > 1),
  );
  expectTypeOf(counts).toEqualTypeOf<Promise<Map<boolean, number>>>();
  expectTypeOf(pipe(words, join())).toEqualTypeOf<Promise<string>>();
  expectTypeOf<TransformerFunction<string, number>>().toEqualTypeOf<Transformer<string, number>>();
});

test("the options of the concurrent steps know the item, and leave the result's type alone", () => {
  const lengths = words.concurrentMap(async (word) => word.length, {
    retry: { when: (error) => error.status !== 404, delay: (_, error) => error.retryAfter },
    onError: (_, item) => expectTypeOf(item).toEqualTypeOf<string>(),
  });
  expectTypeOf(lengths).toEqualTypeOf<Enumerable<number>>();
  expectTypeOf(words.expand(async (word) => [word.slice(1)]).share()).toEqualTypeOf<Enumerable<string>>();
  const piped = pipe(
    words,
    expand((word) => [word.slice(1)]),
    share(),
  );
  expectTypeOf(piped).toEqualTypeOf<AsyncIterable<string>>();
  // @ts-expect-error: the new items must be of the same type
  words.expand((word) => [word.length]);
});
