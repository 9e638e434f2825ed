import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { writeTable } from "../src/index.js";

/** A folder for one test. `at` gives the path of a file in it, and `written` the text that `writeTable` makes. */
export function folderWith(files = {}) {
  const path = mkdtempSync(join(tmpdir(), "procflow-table-"));
  onTestFinished(() => rmSync(path, { recursive: true, force: true }));
  const at = (name) => join(path, name);
  const read = (name) => readFileSync(at(name), "utf8");
  for (const [name, content] of Object.entries(files)) writeFileSync(at(name), content);
  return {
    path,
    at,
    read,
    list: (name = "") => readdirSync(at(name)).sort(),
    async written(table, name = "out.csv", options = {}) {
      await writeTable(table, at(name), options);
      return read(name).replaceAll("\r\n", "\n");
    },
  };
}

/** A stream that gives a text in pieces of this size, and can be read once. */
export async function* inPieces(text, size = 3) {
  const bytes = new TextEncoder().encode(text);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}
