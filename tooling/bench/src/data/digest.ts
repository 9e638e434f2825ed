import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { csvParseRows } from "d3-dsv";
import type { View } from "./recipe.js";

/** The digest of a file, to compare with the store's. */
export function digestOf(path: string): Promise<string> {
  return digestOfChunks(createReadStream(path, { highWaterMark: 1 << 20 }), "bytes");
}

export async function digestOfChunks(
  chunks: Iterable<Buffer> | AsyncIterable<Buffer>,
  view: View,
): Promise<string> {
  const hash = createHash("sha1");
  const held: Buffer[] = [];
  for await (const chunk of chunks) {
    if (view === "bytes") hash.update(chunk);
    else held.push(chunk);
  }
  if (view !== "bytes") {
    const text = Buffer.concat(held).toString();
    const lines = csvParseRows(text, (row) => ({
      line: view === "rounded" ? row.map(rounded).join() : row[view === "keys" ? 0 : view],
    })).map(({ line }) => line);
    hash.update((typeof view === "number" ? lines : lines.sort()).join("\n"));
  }
  return hash.digest("hex");
}

/** Sums differ in their last digits with the order of adding. */
function rounded(field: string): string {
  return /^-?[\d.]+(e[-+]?\d+)?$/.test(field) ? Number(field).toPrecision(8) : field;
}
