// Sniffing has four phases, each in a folder that uses only those before it:
//   1. sample/   splits the first lines as one candidate dialect would, and says what each cell looks like;
//   2. header/   finds the header among those rows, and so the title above it;
//   3. guesses/  tries the separators and quotes, picks the best, and says when more lines would not change it;
//   4. doubts/   watches beside the real parser for signs that rows are misread. It changes no row.
import { checkOptions, readRules } from "@procflow/csv-wasm/options";
import { describe } from "@procflow/iter/engine";
import type { Dialect, KnownDialect } from "./dialect.js";
import { MAX_SAMPLE_BYTES, Sampler } from "./guesses/sampler.js";
import { detectEncoding, isUtf8 } from "./sample/encoding.js";

/**
 * Guesses the dialect of delimited text from its first bytes, which may be cut anywhere. Whatever is
 * `known` is taken as given. Bytes that are neither UTF-8 nor UTF-16 are reported as windows-1252.
 * No content makes it fail. Throws a TypeError unless given bytes, and for a bad option.
 */
export function sniff(bytes: Uint8Array, known: KnownDialect = {}): Dialect {
  if (!ArrayBuffer.isView(bytes)) {
    throw new TypeError(
      `sniff needs a Uint8Array, but got ${describe(bytes)}. For text, pass new TextEncoder().encode(text).`,
    );
  }
  checkOptions("sniff", known, readRules.csv);
  const sample = bytes.subarray(0, MAX_SAMPLE_BYTES);
  const isLegacy = !known.encoding && detectEncoding(sample, undefined, true) === "utf-8" && !isUtf8(sample);
  const hasBom = sample[0] === 0xef && sample[1] === 0xbb && sample[2] === 0xbf;
  const sampler = new Sampler(isLegacy && !hasBom ? { ...known, encoding: "windows-1252" } : known);
  const { separator, quote, encoding, skipLines, columns } = sampler.examine(sample, true);
  return { separator, quote, encoding, skipLines, columns };
}
