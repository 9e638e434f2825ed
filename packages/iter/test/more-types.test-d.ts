import { expectTypeOf, test } from "vitest";
import { type Enumerable, enumerate, type Transformer, type TransformerFunction } from "../src/index.js";
import { concurrentFlatMap, countBy, finalize, join, pipe, prefetch, toSorted } from "../src/operators.js";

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
