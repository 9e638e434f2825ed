import { Duplex, PassThrough, Transform } from "node:stream";
import { createGunzip, gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { enumerate, gunzip, gzip, range } from "../../src/index.js";
import { chunksOf, drain, kinds, silent, turn, utf8 } from "../support/sources.js";

const TEXT = Array.from({ length: 50_000 }, (_, n) => `line ${n}\n`).join("");
const GZIPPED = gzipSync(TEXT);

describe.each([
  ["gunzip", () => gunzip],
  ["DecompressionStream", () => new DecompressionStream("gzip")],
  ["a zlib Duplex", createGunzip],
])("%s", (_, step) => {
  test("decompresses", async () => {
    expect(await enumerate(chunksOf(GZIPPED, 999)).transform(step()).text()).toBe(TEXT);
  });

  test("passes on an error from upstream as itself", async () => {
    const error = new Error("upstream");
    await expect(
      enumerate(kinds.generator([GZIPPED.subarray(0, 999)], error).source)
        .transform(step())
        .text(),
    ).rejects.toBe(error);
  });

  test.each([GZIPPED.subarray(0, -9), utf8("not gzip at all")])(
    "fails on input that is cut short or foreign",
    async (bytes) => {
      const { error } = await drain(enumerate([bytes]).transform(step()));
      expect(`${error.message} ${error.cause}`).toMatch(/unexpected end|header check/);
    },
  );

  test("stops early", async () => {
    const probe = silent([GZIPPED]);
    expect(await enumerate(probe.source).transform(step()).lines.first).toBe("line 0");
    expect(probe.closes).toBe(1);
  });
});

test("gzip takes lines and can be run again", async () => {
  const zipped = enumerate(["a", "b"]).transform(gzip);
  for (const _ of [1, 2]) expect(String(gunzipSync(await zipped.bytes()))).toBe("a\nb\n");
});

test("generators, web pairs and Duplexes chain", async () => {
  const upper = new Transform({ transform: (chunk, _, done) => done(null, String(chunk).toUpperCase()) });
  const numbered = async function* (lines) {
    let n = 0;
    for await (const line of lines) yield `${++n} ${line}`;
  };
  const lines = enumerate(chunksOf(utf8("é\nb"), 1))
    .transform(new TextDecoderStream())
    .transform(upper).lines;
  expect(await lines.transform(numbered).collect()).toEqual(["1 É", "2 B"]);
});

test.each([
  () =>
    new TransformStream({
      transform: (n, out) => (n < 2 ? out.enqueue(n) : Promise.reject(new Error("step"))),
    }),
  () =>
    new Transform({ objectMode: true, transform: (n, _, done) => done(n < 2 ? null : new Error("step"), n) }),
])("a stream's own error closes the source", async (step) => {
  const probe = silent([0, 1, 2]);
  expect(await drain(enumerate(probe.source).transform(step()))).toMatchObject({
    items: [0, 1],
    error: { message: "step" },
  });
  expect(probe.closes).toBe(1);
});

test.each([() => new TransformStream(), () => Duplex.from(new PassThrough({ objectMode: true }))])(
  "a stream step holds an endless source back",
  async (step) => {
    let reads = 0;
    await range({ to: Infinity })
      .tap(() => ++reads)
      .map(String)
      .transform(step())
      .tap(turn)
      .nth(3);
    expect(reads).toBeLessThan(200);
  },
);
