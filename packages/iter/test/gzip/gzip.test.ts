import { constants, gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { gzipInto } from "../../src/files.js";
import { enumerate, gunzip } from "../../src/index.js";
import { platform } from "../../src/platform/node.js";
import { platform as web } from "../../src/platform/web.js";
import { chunksOf, drain, kinds, silent } from "../support/sources.js";

const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const zeros = (count) => Buffer.alloc(count);
const LONG = Buffer.from(
  Array.from({ length: 60_000 }, (_, n) => `${(n * n) % 99_991} line ${n}\n`).join(""),
);

async function unzip(bytes, size = 1 << 20, ending = "end") {
  const { items, error } = await drain(gunzip(kinds.generator(chunksOf(bytes, size), ending).source));
  return { text: Buffer.concat(items).toString("latin1"), error };
}

describe.each([
  ["zlib", platform.inflation],
  ["the browsers' inflater", web.inflation],
])("gunzip with %s", (_, inflation) => {
  beforeEach(() => void vi.spyOn(platform, "inflation", "get").mockReturnValue(inflation));
  afterEach(() => vi.restoreAllMocks());

  test("reads any members and padding, cut anywhere", async () => {
    const piece = fc.tuple(fc.uint8Array({ maxLength: 40 }), fc.integer({ min: 1, max: 60 }));
    const member = fc.record({
      content: fc.array(piece).map((pieces) => join(...pieces.flatMap(([bytes, n]) => Array(n).fill(bytes)))),
      level: fc.constantFrom(0, 1, 9),
      strategy: fc.constantFrom(0, constants.Z_FIXED, constants.Z_HUFFMAN_ONLY, constants.Z_RLE),
      padding: fc.constantFrom(0, 0, 1, 4, 512),
    });
    const sizes = fc.constantFrom(7, 64, 1000, 1 << 20);
    const property = fc.asyncProperty(fc.array(member, { minLength: 1 }), sizes, async (members, size) => {
      const file = members.flatMap(({ content, padding, ...how }) => [
        gzipSync(content, how),
        zeros(padding),
      ]);
      const text = join(...members.map(({ content }) => content)).toString("latin1");
      expect(await unzip(join(...file), size)).toEqual({ text, error: undefined });
    });
    await fc.assert(property, { seed: 3, numRuns: 40 });
  });

  test.each([0, 6])("reads long members at level %i", async (level) => {
    const file = join(gzipSync(LONG, { level }), gzipSync(LONG, { level }));
    for (const size of [50_001, file.length])
      expect((await unzip(file, size)).text === `${LONG}${LONG}`).toBe(true);
  });

  test("reads thousands of small members, also where their content looks like one", async () => {
    const contents = Array.from({ length: 3000 }, (_, n) => (n % 500 ? join(`${n}\n`) : gzipSync("inner")));
    const file = join(...contents.map((content) => gzipSync(content, { level: 0 })));
    expect((await unzip(file, 14_000)).text).toBe(join(...contents).toString("latin1"));
  });

  test("skips the optional parts of a header", async () => {
    const plain = gzipSync("a\n");
    const header = join([0x1f, 0x8b, 8, 0x1e], zeros(6), [2, 0, 0, 7], "name\0comment\0", [0xe1, 0x2b]);
    expect(await unzip(join(header, plain.subarray(10)), 1)).toEqual({ text: "a\n" });
  });

  test.each([1, 1000])("gives the good part, and then an error (chunks of %i)", async (size) => {
    const member = gzipSync("a\nb\n");
    for (const padding of [0, 4]) {
      const { text, error } = await unzip(join(member, member, zeros(padding), "garbage"), size);
      expect([text, error.code]).toEqual(["a\nb\na\nb\n", "Z_DATA_ERROR"]);
      expect(error.message).toContain(`byte offset ${2 * member.length + padding}`);
    }
    for (const back of [1, 8]) {
      const flipped = member.map((byte, at) => (at === member.length - back ? ~byte : byte));
      expect(await unzip(flipped, size)).toMatchObject({ text: "a\nb\n", error: { code: "Z_DATA_ERROR" } });
    }
    const failure = new Error("source");
    expect(await unzip(join(member, zeros(4)), size, failure)).toEqual({ text: "a\nb\n", error: failure });
  });

  test("fails wherever the input is cut short", async () => {
    const member = gzipSync(LONG.subarray(0, 200));
    for (let length = 0; length < member.length; length++) {
      const { text, error } = await unzip(member.subarray(0, length));
      expect([error.code, text]).toEqual(["Z_BUF_ERROR", String(LONG.subarray(0, text.length))]);
    }
  });

  test("refuses the damage that zlib refuses", async () => {
    const member = gzipSync(LONG.subarray(0, 400));
    for (let at = 0; at < member.length; at++) {
      const flipped = member.map((byte, index) => (index === at ? byte ^ (1 << (at % 8)) : byte));
      const expected = await (async () => String(gunzipSync(flipped)))().catch(() => "refused");
      const { text, error } = await unzip(flipped);
      expect(error?.code.startsWith("Z_") ? "refused" : text).toBe(expected);
    }
  });

  test("lets the source reuse its buffer", async () => {
    const buffer = new Uint8Array(5000);
    const chunks = enumerate(chunksOf(gzipSync(LONG), 5000)).map((chunk) => {
      buffer.set(chunk);
      return buffer.subarray(0, chunk.length);
    });
    expect((await chunks.transform(gunzip).text()) === String(LONG)).toBe(true);
  });

  test("holds nothing back from a live source", async () => {
    const flushed = gzipSync("a\n", { finishFlush: constants.Z_SYNC_FLUSH });
    expect(await enumerate(silent([flushed]).source).transform(gunzip).lines.first).toBe("a");
  });
});

test("gzipInto compresses borrowed bytes, and commits after the last", async () => {
  const parts = [];
  let committed;
  const output = gzipInto({
    write: async (bytes) => void parts.push(Buffer.from(bytes)),
    commit: async () => {
      committed = String(gunzipSync(Buffer.concat(parts)));
    },
  });
  const buffer = Buffer.alloc(2);
  for (const letter of "ab") await output.write(buffer.fill(letter));
  await output.commit();
  expect(committed).toBe("aabb");
});
