import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { reference } from "../src/data/reference.js";
import { digestOf, openStore } from "../src/data/store.js";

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
  expect(readFileSync(twice, "utf8")).toBe(readFileSync(csv, "utf8").repeat(2));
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
  expect(Buffer.concat(reference('k\r\n"é""\n"\r\n', format)).toString()).toBe(expected);
});
