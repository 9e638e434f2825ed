import { PassThrough, Readable } from "node:stream";
import { describe, expect, test } from "vitest";
import { enumerate } from "../../src/index.js";
import { drain, turn } from "../support/sources.js";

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
