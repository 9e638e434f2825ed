import { createReadStream, createWriteStream } from "node:fs";
import * as web from "node:stream/web";
import { createGzip } from "node:zlib";
import { expectTypeOf, test } from "vitest";
import type { WholeItems } from "../src/engine.js";
import {
  type Enumerable,
  enumerate,
  gunzip,
  jsonParse,
  merge,
  paginate,
  pipe,
  range,
  read,
  retry,
  toLines,
  zip,
} from "../src/index.js";
import * as op from "../src/operators.js";

const numbers = range({ to: 3 });
const mixed = enumerate([1, "a"]);
const isText = (item: unknown) => typeof item === "string";
declare const rowReader: (source: AsyncIterable<Uint8Array>) => WholeItems<string[]>;

test("sources", () => {
  expectTypeOf(enumerate([Promise.resolve(1)])).toEqualTypeOf<Enumerable<number>>();
  expectTypeOf(enumerate(new ReadableStream<string>())).toEqualTypeOf<Enumerable<string>>();
  expectTypeOf(enumerate(createReadStream("f")).lines).toEqualTypeOf<Enumerable<string>>();
  expectTypeOf(merge(numbers, ["a"])).toEqualTypeOf<Enumerable<number | string>>();
  expectTypeOf(zip(numbers, ["a"])).toEqualTypeOf<Enumerable<[number, string]>>();
  expectTypeOf(retry(async () => numbers)).toEqualTypeOf<Enumerable<number>>();
  expectTypeOf(paginate(async (page = 0) => ({ items: ["a"], next: page + 1 }))).toEqualTypeOf<
    Enumerable<string>
  >();
  expectTypeOf(paginate(async (cursor) => ({ items: [`${cursor}`], next: "x" }))).toEqualTypeOf<
    Enumerable<string>
  >();
  expectTypeOf(numbers).toExtend<Enumerable<number | string>>();
  // @ts-expect-error a range has one end
  range({ to: 1, until: 2 });
});

test("callbacks may be async, and guards narrow", () => {
  expectTypeOf(numbers.map(async (n) => `${n}`)).toEqualTypeOf<Enumerable<string>>();
  expectTypeOf(numbers.concurrentMap(async (_, __, signal) => signal.aborted)).toEqualTypeOf<
    Enumerable<boolean>
  >();
  expectTypeOf(numbers.flatMap(async (n) => [`${n}`])).toEqualTypeOf<Enumerable<string>>();
  expectTypeOf(numbers.reduce(async (sum, n) => sum + n, 0)).toEqualTypeOf<Promise<number>>();
  expectTypeOf(numbers.scan((text, n) => text + n, "")).toEqualTypeOf<Enumerable<string>>();
  expectTypeOf(numbers.catchError(() => {})).toEqualTypeOf<Enumerable<number>>();
  expectTypeOf(numbers.catchError(async () => ["a"])).toEqualTypeOf<Enumerable<number | string>>();
  expectTypeOf(mixed.filter(isText)).toEqualTypeOf<Enumerable<string>>();
  expectTypeOf(mixed.filterNot(isText)).toEqualTypeOf<Enumerable<number>>();
  expectTypeOf(mixed.find(isText)).toEqualTypeOf<Promise<string | undefined>>();
});

test("tuples", () => {
  expectTypeOf(numbers.tee()).toEqualTypeOf<[Enumerable<number>, Enumerable<number>]>();
  expectTypeOf(numbers.tee(3).length).toEqualTypeOf<3>();
  expectTypeOf(zip(numbers, ["a"]).unzip()).toEqualTypeOf<[Enumerable<number>, Enumerable<string>]>();
});

test("transform takes functions and streams", () => {
  const file = read("f");
  expectTypeOf(file.transform(gunzip).transform(toLines)).toEqualTypeOf<Enumerable<string>>();
  expectTypeOf(file.lines.transform(jsonParse<Date>)).toEqualTypeOf<Enumerable<Date>>();
  expectTypeOf(file.transform(new DecompressionStream("gzip"))).toExtend<Enumerable<Uint8Array>>();
  expectTypeOf(file.transform(new TextDecoderStream())).toEqualTypeOf<Enumerable<string>>();
  expectTypeOf(file.transform(createGzip())).toEqualTypeOf<Enumerable<Uint8Array>>();
  expectTypeOf(numbers.transform(new TransformStream<number, Date>())).toEqualTypeOf<Enumerable<Date>>();
  const halves = numbers.transform(async function* (source) {
    for await (const n of source) yield n / 2;
  });
  expectTypeOf(halves).toEqualTypeOf<Enumerable<number>>();
  // @ts-expect-error numbers are not bytes
  numbers.transform(gunzip);
});

test("flatten leaves rows whole only straight after a row reader", () => {
  const rows = read("f").transform(rowReader);
  expectTypeOf(rows.flatten()).toEqualTypeOf<Enumerable<string[]>>();
  expectTypeOf(rows.drop().flatten()).toEqualTypeOf<Enumerable<string>>();
  expectTypeOf(pipe(read("f"), rowReader, op.flatten(), op.collect())).toEqualTypeOf<Promise<string[][]>>();
  expectTypeOf(pipe(read("f"), rowReader, op.take(), op.flatten())).toEqualTypeOf<AsyncIterable<string>>();
  // @ts-expect-error numbers are not iterable
  numbers.flatten();
});

test("only lines and bytes go to a file", () => {
  expectTypeOf(read("f").lines.writeTo("g")).toEqualTypeOf<Promise<void>>();
  expectTypeOf(read("f").writeTo(createWriteStream("g"))).toEqualTypeOf<Promise<void>>();
  expectTypeOf(numbers.writeTo(new WritableStream<number>())).toEqualTypeOf<Promise<void>>();
  // @ts-expect-error numbers must be converted first
  numbers.writeTo("g");
});

test("pipe infers each step from the one before", () => {
  const sum = pipe(
    [1, 2],
    op.filter((n) => n > 1),
    op.take(2),
    op.map(async (n) => `${n}`),
    op.reduce((total, text) => total + text.length, 0),
  );
  expectTypeOf(sum).toEqualTypeOf<Promise<number>>();
  expectTypeOf(pipe(mixed, op.filter(isText), op.batch(2), op.first())).toEqualTypeOf<
    Promise<string[] | undefined>
  >();
  expectTypeOf(pipe(numbers, op.concat(["a"]), op.zip([true]))).toEqualTypeOf<
    AsyncIterable<[number | string, boolean]>
  >();
  expectTypeOf(pipe(numbers, op.tee())).toEqualTypeOf<[AsyncIterable<number>, AsyncIterable<number>]>();
  expectTypeOf(pipe(read("f"), toLines, op.writeTo("g"))).toEqualTypeOf<Promise<void>>();
});

test("the streams of node:stream/web keep their item types beside the DOM's", () => {
  const text = read("a")
    .transform(new web.DecompressionStream("gzip"))
    .transform(new web.TextDecoderStream());
  expectTypeOf(text).toEqualTypeOf<Enumerable<string>>();
  expectTypeOf(enumerate(new web.ReadableStream<string>())).toEqualTypeOf<Enumerable<string>>();
  expectTypeOf(enumerate(new ReadableStream<string>())).toEqualTypeOf<Enumerable<string>>();
});
