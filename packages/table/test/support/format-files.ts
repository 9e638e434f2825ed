import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { readTable, writeTable } from "../../src/index.js";

/** A folder for one test file, and ways to convert the files in it. */
export function formatFiles() {
  const folder = mkdtempSync(join(tmpdir(), "procflow-formats-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  let count = 0;
  const path = (extension) => join(folder, `${++count}.${extension}`);
  const file = (extension, content) => {
    const name = path(extension);
    writeFileSync(name, content);
    return name;
  };
  const convert = async (source, extension, options = {}) => {
    const name = path(extension);
    await writeTable(readTable(source, { onNotice() {}, ...options }), name);
    return name;
  };
  const textOf = async (source, extension, options = {}) =>
    readFileSync(await convert(source, extension, options), "utf8").replaceAll("\r\n", "\n");
  return { folder, path, file, convert, textOf };
}

/** The rows and the notices of one reading. */
export async function readAll(source, options = {}) {
  const notices = [];
  const rows = await readTable(source, { onNotice: (notice) => notices.push(notice), ...options }).collect();
  return { rows, notices };
}

/** Integers below a limit, the same in every run. */
export function seededIntegers(seed) {
  let state = seed;
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}
