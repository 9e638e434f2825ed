import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { digestOf, digestOfChunks } from "../src/data/digest.js";
import { reference } from "../src/data/reference.js";
import { openStore } from "../src/data/store.js";

const folder = mkdtempSync(join(tmpdir(), "bench-data-"));
const store = openStore(folder);
afterAll(() => rmSync(folder, { recursive: true }));

// Figures can be compared over time only while the generator gives the same bytes.
test.each([
  ["plain", "17e77a3cbfe91060ba6e7fad6b7cf52d5c2bac27"],
  ["mixed", "cea737ae37bf9fc2f4f0a5358b59988afe690cd8"],
  ["quoted", "61c49fca52b55578a03c9a13accbd45388e93e11"],
])("the %s shape keeps its bytes", async (shape, digest) => {
  expect(await digestOf(await store.csv(shape, 1))).toBe(digest);
});

test("a stored digest is that of the stored file", async () => {
  const csv = await store.csv("mixed", 1);
  const twice = await store.file(csv, { copies: 2 });
  const once = readFileSync(csv, "utf8");
  expect(readFileSync(twice, "utf8")).toBe(once + once.slice(once.indexOf("\n") + 1));
  expect(await store.digest(csv, { format: "csv", copies: 2 })).toBe(await digestOf(twice));
});

test.each([
  ["csv", 'k\n"é""\n"\n'],
  ["tsv", 'k\né"\\n\n'],
  ["record", 'k\x1eé"\n\x1e'],
  ["lazyrow", '\x09\0\0\0\x01\0\0\0\x01\0\0\0k\x0c\0\0\0\x01\0\0\0\x04\0\0\0é"\n'],
  ["json", '{"k":"é\\"\\n"}\n'],
  ["count", "1\n"],
])("the reference writes %s", (format, expected) => {
  expect(Buffer.concat(reference('k\r\n"é""\n"\r\n', { format })).toString()).toBe(expected);
});

test.each([
  [{ format: "typed-json" }, '{"k":"a","n":10}\n{"k":"b","n":null}\n{"k":"a","n":2}\n{"k":"b","n":3}\n'],
  [{ format: "csv", edit: "keep", key: 0, value: "a" }, "k,n\na,10\na,2\n"],
  [{ format: "frequency", key: 0, copies: 2 }, "k,count\na,4\nb,4\n"],
  [{ format: "sorted", key: 1 }, "k,n\nb,\na,2\nb,3\na,10\n"],
  [
    { format: "stats", key: 0, number: 1 },
    `k,column,type,count,empty,min,max,sum,mean,stddev\na,n,number,2,0,2,10,12,6,${Math.sqrt(32)}\nb,n,number,1,1,3,3,3,3,\n`,
  ],
])("the reference answers %j", (recipe, expected) => {
  expect(Buffer.concat(reference("k,n\na,10\nb,\na,2\nb,3\n", recipe)).toString()).toBe(expected);
});

test("a view passes over only what has no single right answer", async () => {
  const same = async (view, a, b) =>
    (await digestOfChunks([Buffer.from(a)], view)) === (await digestOfChunks([Buffer.from(b)], view));
  expect(await same("rounded", "a,0.30000000000000004\nb,2.0\n", "b,2\na,0.3\n")).toBe(true);
  expect(await same("rounded", "a,0.3001\n", "a,0.3\n")).toBe(false);
  expect(await same(1, "a,1\nb,1\n", "b,1\na,1\n")).toBe(true);
  expect(await same(1, "a,1\nb,2\n", "b,2\na,1\n")).toBe(false);
});
