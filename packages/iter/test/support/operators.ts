import { PassThrough } from "node:stream";
import { enumerate, gunzip, gzip, jsonParse, jsonStringify, toByteLines, toBytes } from "../../src/index.js";
import * as op from "../../src/operators.js";
import { never } from "./sources.js";

export const signal = new AbortController().signal;
const same = (items) => items;
const even = (n, index) => (n + index) % 2 === 0;
const small = (n) => n < 7;
const add = (sum, n, index) => sum + n + index;
const twice = (n, index) => (n % 3 ? [n, index] : []);
const sums = (items) => items.map((_, end) => items.slice(0, end + 1).reduce(add, 0));
const prefix = (items) => items.concat(Infinity).findIndex((n) => !small(n));
const pairs = (items) => items.flatMap((_, n) => (n % 2 ? [] : [items.slice(n, n + 2)]));

async function* doubled(source) {
  for await (const n of source) yield n * 2;
}

/**
 * Each row: the operator, its arguments, and an Array model. `f` wraps callbacks, to make them async.
 * `stops` marks those that may end before their source, and `tail` what follows a source's clean end.
 */
export const single = [
  ["map", (f) => [f((n, index) => n * index)], (a) => a.map((n, index) => n * index)],
  ["filter", (f) => [f(even)], (a) => a.filter(even)],
  ["filterNot", (f) => [f(even)], (a) => a.filter((n, index) => !even(n, index))],
  ["flatMap", (f) => [f(twice)], (a) => a.flatMap(twice)],
  ["tap", (f) => [f(() => false)], same],
  ["scan", (f) => [f(add), 0], sums],
  ["distinct", () => [], (a) => [...new Set(a)]],
  [
    "distinct",
    (f) => [f((n) => n % 3)],
    (a) => a.filter((n, i) => a.findIndex((m) => m % 3 === n % 3) === i),
  ],
  ["enum", () => [], (a) => a.map((n, index) => [n, index])],
  ["take", () => [3], (a) => a.slice(0, 3), { stops: true }],
  ["take", () => [0], () => [], { stops: true }],
  ["takeWhile", (f) => [f(small)], (a) => a.slice(0, prefix(a)), { stops: true }],
  ["takeUntil", () => [never()], same],
  ["takeUntil", () => [signal], same],
  ["drop", () => [], (a) => a.slice(1)],
  ["dropWhile", (f) => [f(small)], (a) => a.slice(prefix(a))],
  ["slice", () => [1, 4], (a) => a.slice(1, 4), { stops: true }],
  ["concat", () => [[], [-1]], same, { tail: [-1] }],
  ["merge", () => [[]], same],
  ["zip", () => [Array(99).fill("z")], (a) => a.map((n) => [n, "z"])],
  ["cache", () => [], same],
  ["switchMap", () => [twice], (a) => a.flatMap(twice)],
  ["debounce", () => [50_000], (a) => a.slice(-1)],
  ["catchError", (f) => [f((error) => Promise.reject(error))], same],
  ["batch", () => [2], pairs],
  ["batch", () => [2, { maxWait: 50_000 }], pairs],
  ["throttle", () => [1], same],
  ["timeout", () => [50_000], same],
  ["withSignal", () => [signal], same],
  ["concurrentMap", (f) => [f((n, i) => n + i), { concurrency: 3 }], (a) => a.map((n, i) => n + i)],
  ["concurrentUnorderedMap", (f) => [f((n) => -n), { concurrency: 1 }], (a) => a.map((n) => -n)],
  ["concurrentFlatMap", (f) => [f(twice), { concurrency: 1 }], (a) => a.flatMap(twice)],
  [
    "concurrentMap",
    (f) => [f((n, i) => n + i), { concurrency: 3, retry: {}, rate: { limit: 99, per: 50_000 } }],
    (a) => a.map((n, i) => n + i),
  ],
  ["concurrentMap", (f) => [f((n) => n), { concurrency: 3, onError: "drain" }], same],
  [
    "concurrentUnorderedMap",
    (f) => [f((n) => (n === 5 ? Promise.reject("skip") : n)), { concurrency: 1, onError: f(() => {}) }],
    (a) => a.filter((n) => n !== 5),
  ],
  [
    "expand",
    (f) => [f((n) => (n === 4 ? [0.5] : [])), { concurrency: 1 }],
    (a) => a.flatMap((n) => (n === 4 ? [n, 0.5] : [n])),
  ],
  ["share", () => [], same],
  ["share", () => [{ replay: 2, highWaterMark: 0 }], same],
  ["share", () => [{ overflow: "error" }], same],
  ["prefetch", () => [1], same],
  ["prefetch", () => [4], same],
  ["finalize", (f) => [f(() => {})], same],
  ["toSorted", () => [(m, n) => m - n], (a) => a.toSorted((m, n) => m - n), { holdsBack: true }],
  ["transform", () => [doubled], (a) => a.map((n) => n * 2)],
  ["transform", () => [(source) => enumerate(doubled(source)).drop(0)], (a) => a.map((n) => n * 2)],
  ["transform", () => [new TransformStream()], same],
  ["transform", () => [new PassThrough({ objectMode: true })], same],
];

const text = (e) => e.map(String).transform(toBytes);

/** Operators that need other items than numbers, between steps that convert. */
const chains = {
  flatten: (e) => e.map((n) => [n]).flatten(),
  tee: (e) => e.tee(1)[0],
  "tee, zip": (e) => ((branches) => branches[0].zip(branches[1]))(e.tee()).map(([n]) => n),
  "tee with maxLag, zip": (e) => ((both) => both[0].zip(both[1]))(e.tee(2, { maxLag: 0 })).map(([n]) => n),
  unzip: (e) => ((halves) => halves[0].zip(halves[1]))(e.enum().unzip()).map(([n]) => n),
  lines: (e) => text(e).lines.map(Number),
  chunkedLines: (e) => text(e).chunkedLines.flatten().map(Number),
  split: (e) =>
    e
      .map((n) => `${n}::`)
      .split("::")
      .map(Number),
  decodeText: (e) => text(e).transform(op.decodeText()).lines.map(Number),
  toByteLines: (e) =>
    text(e)
      .transform(toByteLines)
      .flatten()
      .map((line) => Number(Buffer.from(line))),
  json: (e) => e.transform(jsonStringify).transform(jsonParse),
  toReadableStream: (e) => enumerate(e.toReadableStream()),
};

export const cases = [
  ...single.flatMap(([name, args, model, traits], row) => [
    {
      name: `${name} (row ${row})`,
      model,
      ...traits,
      apply: (source, f = same) => enumerate(source)[name](...args(f)),
    },
    {
      name: `${name} in pipe (row ${row})`,
      model,
      ...traits,
      apply: (source, f = same) => enumerate(op.pipe(source, Reflect.get(op, name)(...args(f)))),
    },
  ]),
  ...Object.entries(chains).map(([name, chain]) => ({
    name,
    model: same,
    apply: (source) => chain(enumerate(source)),
  })),
  {
    name: "gzip, gunzip",
    model: same,
    // A compressor gives nothing until it has much input or the end.
    holdsBack: true,
    apply: (source) => enumerate(source).map(String).transform(gzip).transform(gunzip).lines.map(Number),
  },
];
