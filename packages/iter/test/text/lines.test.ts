import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeText, enumerate, jsonParse, jsonStringify, range, toByteLines } from "../../src/index.js";
import { chunksOf, drain, silent, utf8 } from "../support/sources.js";

const RUNS = { seed: 3, numRuns: 400 };
const size = fc.integer({ min: 1, max: 7 });
const texts = fc.string({ unit: fc.constantFrom("a", "é", "€", "😀", "\r", "\n", "\r\n", "\u2028", ":") });
const cut = (text, delimiter) => text.split(delimiter).filter((part, n, all) => part || n < all.length - 1);
const encodings = [
  (text) => text,
  utf8,
  (text) => utf8(`\ufeff${text}`),
  (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
];

test("text gives the same lines at every cut, in every encoding", () =>
  fc.assert(
    fc.asyncProperty(texts, size, fc.constantFrom(...encodings), async (text, n, encode) => {
      const chunks = enumerate(chunksOf(encode(text), n));
      expect(await chunks.lines.collect()).toEqual(cut(text, /\r?\n/));
      expect(await chunks.chunkedLines.flatten().collect()).toEqual(cut(text, /\r?\n/));
      expect(await chunks.split("::").collect()).toEqual(cut(text, "::"));
      expect(await chunks.text()).toBe(text);
      const byteLines = enumerate(chunksOf(utf8(text), n))
        .transform(toByteLines)
        .flatten();
      expect(await byteLines.collect()).toEqual(cut(text, /\r?\n/).map(utf8));
    }),
    RUNS,
  ));

test("invalid UTF-8 comes with its offset, after the lines before it", () => {
  const bad = fc.constantFrom(
    [0xff],
    [0x80],
    [0xc0, 0x80],
    [0xe2, 0x82],
    [0xed, 0xa0, 0x80],
    [0xf4, 0x90, 0x80, 0x80],
  );
  const property = fc.asyncProperty(texts, bad, texts, size, async (before, bytes, after, n) => {
    const good = utf8(`${before}\n`);
    const { items, error } = await drain(
      enumerate(chunksOf(Uint8Array.of(...good, ...bytes, ...utf8(after)), n)).lines,
    );
    expect(items).toEqual(cut(`${before}\n`, /\r?\n/));
    expect(error.message).toContain(`Invalid UTF-8 at byte offset ${good.length}.`);
  });
  return fc.assert(property, RUNS);
});

test("decodeText reads other encodings, and can be lenient", async () => {
  const bytes = enumerate([Uint8Array.of(0x80, 0xe9)]);
  expect(await bytes.transform(decodeText({ encoding: "windows-1252" })).lines.first).toBe("€é");
  expect(await bytes.transform(decodeText({ fatal: false })).text()).toBe("\ufffd\ufffd");
});

test("a short line of a live source goes on at once", async () => {
  expect(await enumerate(silent([utf8("\n")]).source).lines.first).toBe("");
});

// With quadratic work, these 200,000 chunks would run far past the test's time limit.
test("one line of 50 MB in small chunks takes linear time", async () => {
  const chunk = utf8("x".repeat(250));
  const chunks = range({ to: 200_000 }).map(() => chunk);
  expect((await chunks.lines.first).length).toBe(50e6);
  expect((await chunks.transform(toByteLines).first)[0].length).toBe(50e6);
});

test.each(["x", "é"])("a line of %s may have 64 MiB and no more", async (letter) => {
  const mebibyte = utf8(letter.repeat(2 ** 20 / utf8(letter).length));
  const input = (end) => enumerate([utf8("a\n"), ...Array(64).fill(mebibyte), utf8(end)]);
  for (const lines of [(e) => e.lines, (e) => e.transform(toByteLines).flatten()]) {
    expect(await lines(input("\r\n")).count()).toBe(2);
    await expect(lines(input("x\n")).count()).rejects.toThrow("Line 2 is longer than 64 MiB");
    await expect(lines(range({ to: Infinity }).map(() => mebibyte)).count()).rejects.toThrow("Line 1");
  }
});

test("strings become lines, bytes stay, and anything else is refused", async () => {
  expect(await enumerate(["é", ["a", ""], utf8("b"), [utf8("c")], []]).bytes()).toEqual(utf8("é\na\n\nbc"));
  await expect(enumerate(["a", 5]).bytes()).rejects.toThrow(/item 2 has 5/);
  await expect(enumerate([5]).lines.first).rejects.toThrow(/got 5/);
});

test("JSON errors name the place", async () => {
  const { items, error } = await drain(enumerate(["null", " ", "{"]).transform(jsonParse));
  expect([items, error.message]).toEqual([[null], 'Line 3 is not valid JSON: "{".']);
  await expect(enumerate([1, undefined]).transform(jsonStringify).count()).rejects.toThrow("item 2");
});
