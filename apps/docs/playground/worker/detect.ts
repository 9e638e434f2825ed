import { LazyRow, sniff } from "@procflow/transforms";
import type { Settings } from "../messages.js";
import { openFile } from "./open-file.js";

const SAMPLE_BYTES = 1 << 20;

const byExtension = new Map<string | undefined, Settings["format"]>([
  ["csv", "csv"],
  ["tsv", "csv"],
  ["json", "json"],
  ["jsonl", "json"],
  ["ndjson", "json"],
  ["record", "record"],
  ["lazyrow", "lazyrow"],
]);

/** Guesses how to read a file from its name and its first bytes. */
export async function detect(file: File): Promise<Settings> {
  let size = 0;
  const sample = await (await openFile(file))
    .takeWhile((chunk) => {
      size += chunk.length;
      return size - chunk.length < SAMPLE_BYTES;
    })
    // Reading meets the same fault, and shows it with the rows before it.
    .catchError(() => {})
    .bytes();
  const { separator, quote, encoding, skipLines } = sniff(sample);
  const extension = /\.(\w+)(\.gz)?$/.exec(file.name.toLowerCase())?.[1];
  const format = byExtension.get(extension) ?? formatOf(sample, encoding);
  return { format, separator, quote, encoding, skipLines, lazyQuotes: false };
}

function formatOf(sample: Uint8Array, encoding: string): Settings["format"] {
  if (startsWithLazyRow(sample)) return "lazyrow";
  const text = new TextDecoder(encoding).decode(sample);
  if (/^\s*(\{\s*["}]|\[\s*[[{"])/.test(text)) return "json";
  return text.split("\n", 1)[0]?.includes("\x1e") ? "record" : "csv";
}

function startsWithLazyRow(sample: Uint8Array): boolean {
  try {
    const length = new DataView(sample.buffer, sample.byteOffset, sample.length).getUint32(0, true);
    return LazyRow.fromBinary(sample.subarray(4, 4 + length)).columnCount > 0;
  } catch {
    // Too short, or the lengths do not add up: it is some other format.
    return false;
  }
}
