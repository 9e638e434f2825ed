// `read` reuses its buffers for a step that only borrows them, so a view that such a step kept would change.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { decodeText, enumerate, read, sleep, toByteLines, toChunkedLines, toLines } from "@procflow/iter";
import { afterAll, expect, test } from "vitest";
import {
  convert,
  fromCsvToLazyRows,
  fromCsvToObjects,
  fromCsvToRows,
  fromJsonToRows,
  fromLazyRowBinary,
  toCsv,
  toJson,
  toLazyRowBinary,
} from "../../src/index.js";
import { bytesOf } from "../drive-rows.js";

const folder = mkdtempSync(join(tmpdir(), "procflow-transforms-"));
afterAll(() => rmSync(folder, { recursive: true }));

const rows = Array.from({ length: 12_000 }, (_, n) => [`n${n}`, `東京 "${n}",\n`, "🙂".repeat(n % 23)]);
rows[5000][2] = "a field longer than both buffers ".repeat(10_000);

function asText(items) {
  const parts = items.flat();
  return parts[0] instanceof Uint8Array ? Buffer.concat(parts).toString() : JSON.stringify(parts);
}

test.each([
  ["rows", toCsv(), fromCsvToRows()],
  ["sniffed rows", toCsv({ separator: ";" }), fromCsvToRows({ sniff: true })],
  ["lazy rows", toCsv(), fromCsvToLazyRows()],
  ["objects", toCsv(), fromCsvToObjects()],
  ["lazyrow", toLazyRowBinary(), fromLazyRowBinary()],
  ["JSON", toJson(), fromJsonToRows()],
  ["convert", toCsv(), convert("csv", "record")],
  ["convert from JSON", toJson(), convert("json", "record")],
  ["JSON to JSON", toJson(), convert("json", "json")],
  ["decoded text", toCsv(), decodeText()],
  ["lines", toCsv(), toLines],
  ["chunked lines", toCsv(), toChunkedLines],
  ["byte lines", toCsv(), toByteLines],
])("%s: items kept from a file by a slow consumer are those of its bytes", async (name, writer, reader) => {
  const bytes = await bytesOf(rows, writer);
  const file = join(folder, name);
  writeFileSync(file, bytes);
  const items = await read(file)
    .transform(reader)
    .tap((_, index) => (index < 8 || index % 500 === 0) && sleep(1))
    .collect();
  const expected = await enumerate([bytes]).transform(reader).collect();
  expect(asText(items).length).toBeGreaterThan(500_000);
  expect(asText(items) === asText(expected)).toBe(true);
});
