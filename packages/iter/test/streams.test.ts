import { Duplex, PassThrough, Readable, Transform, Writable } from "node:stream";
import { createGunzip, gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, test, vi } from "vitest";
import { enumerate, gunzip, gzip, range } from "../src/index.js";
import { chunksOf, drain, kinds, silent, turn, utf8 } from "./support/sources.js";

const TEXT = Array.from({ length: 50_000 }, (_, n) => `line ${n}\n`).join("");
const GZIPPED = gzipSync(TEXT);

describe("a Node stream as a source", () => {
  test("is read once, however it is wrapped", async () => {
    const stream = Readable.from([1, 2]);
    expect(await enumerate(stream).collect()).toEqual([1, 2]);
    await expect(enumerate(stream).collect()).rejects.toThrow("only once");
  });

  test("keeps an error from before the first read, behind what it had buffered", async () => {
    const stream = new PassThrough({ objectMode: true });
    const source = enumerate(stream);
    stream.write(1);
    stream.destroy(new Error("early"));
    await turn();
    expect(await drain(source)).toMatchObject({ items: [1], error: { message: "early" } });
  });

  test("is destroyed at once while silent, and keeps no listener", async () => {
    const stream = new PassThrough();
    const before = stream.eventNames();
    await enumerate(stream).takeUntil(turn()).collect();
    expect(stream.destroyed).toBe(true);
    await expect.poll(() => stream.eventNames()).toEqual(before);
  });

  test("fails if it is destroyed before its end", async () => {
    const stream = new PassThrough();
    setImmediate(() => stream.destroy());
    await expect(enumerate(stream).collect()).rejects.toThrow("before its end");
  });
});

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

const targets = {
  web: (write, log) =>
    new WritableStream({
      write,
      close: () => void log.push("closed"),
      abort: () => void log.push("aborted"),
    }),
  node: (write, log) =>
    new Writable({
      objectMode: true,
      highWaterMark: 2,
      write: (item, _, done) =>
        turn()
          .then(() => write(item))
          .then(() => done(), done),
      destroy(error, done) {
        if (!error) log.push(this.writableFinished ? "closed" : "aborted");
        done(error);
      },
    }),
  Writable: (write, log) => ({
    write: async (item) => void write(item) ?? true,
    close: async (error) => void log.push(error ? "aborted" : "closed"),
  }),
};

describe.each(Object.entries(targets))("writeTo a %s target", (_, create) => {
  test.each([
    ["end", {}, ["closed"]],
    ["bad", {}, ["aborted"]],
    ["end", { noclose: true }, []],
    ["bad", { noclose: true }, []],
  ])("on %s with %o", async (ending, options, last) => {
    const log = [];
    const target = create((item) => void log.push(item), log);
    const writing = enumerate(kinds.batch([1, 2, 3], ending).source).writeTo(target, options);
    expect(await writing.then(() => "end", String)).toBe(ending);
    expect(log).toEqual([1, 2, 3, ...last]);
    expect(target.locked).toBeFalsy();
  });

  test("a failed write closes a silent source", async () => {
    const probe = silent([1]);
    const target = create(() => JSON.parse("{"), []);
    await expect(enumerate(probe.source).writeTo(target)).rejects.toThrow(SyntaxError);
    expect(probe.closes).toBe(1);
  });
});

test("writeTo stops when the reader of a Writable has left", async () => {
  const target = { write: vi.fn(async (n) => n < 2), close: async () => {} };
  await range({ to: Infinity }).writeTo(target);
  expect(target.write).toHaveBeenCalledTimes(3);
  await enumerate(silent().source).writeTo({ ...target, signal: AbortSignal.timeout(5) });
  await enumerate(silent().source).writeTo({ ...target, signal: AbortSignal.abort() });
});

test("a slow Node stream gets every item that came before an error", async () => {
  const items = [1, 2, 3, 4, 5, 6, 7, 8];
  const written = [];
  const write = (item, _encoding, done) => setTimeout(() => done(void written.push(item)), 50);
  const source = enumerate(kinds.generator(items, new Error("failed")).source);
  await expect(source.writeTo(new Writable({ objectMode: true, write }))).rejects.toThrow("failed");
  expect(written).toEqual(items);
});
