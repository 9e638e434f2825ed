import type { ParseError } from "../errors.js";
import { aBoolean, aFunction, aListOf, type Rules } from "../options/check.js";
import { readRules } from "../options/reader.js";
import type { JsonDoubt } from "./doubts.js";

/** Options of every parser of JSON. The parsers do not check them; `jsonInputRules` is for that. */
export interface JsonInputOptions {
  /** True for the items of top-level arrays, and false for the top-level values. By default the start decides. */
  array?: boolean | undefined;
  /** The rows are the items of the array under this key: `"data"`, `"result.items"`, or a list of keys. */
  path?: string | readonly string[] | undefined;
  /** A `TextDecoder` label. UTF-8 and UTF-16 need none. */
  encoding?: string | undefined;
  /** The size of the largest row, 64 MiB by default. */
  maxRowBytes?: number | undefined;
  /** Hears of each bad value, which is then skipped. */
  onError?: ((error: ParseError) => void) | undefined;
  /** Hears that the rows may lie deeper than they are read. */
  onNotice?: ((doubt: JsonDoubt) => void) | undefined;
  /** The encoding that the input had before it was made UTF-8, for messages. */
  decodedFrom?: (() => string) | undefined;
}

const aKeyList = aListOf("keys", (key) => typeof key === "string");

/** The rules for the options that users give. */
export const jsonInputRules: Rules<Omit<JsonInputOptions, "decodedFrom">> = {
  array: aBoolean,
  path: {
    expects: 'keys joined by dots, such as "result.items", or a list of keys',
    accepts: (value) => (typeof value === "string" ? value !== "" : aKeyList.accepts(value)),
  },
  encoding: readRules.csv.encoding,
  maxRowBytes: readRules.csv.maxRowBytes,
  onError: aFunction,
  onNotice: aFunction,
};

/** Engines cannot hold a much longer string than the upper limit. */
export function rowLimitOf({ maxRowBytes = 2 ** 26 }: JsonInputOptions): number {
  return Math.min(maxRowBytes, 2 ** 28);
}

/** In a text, a backslash makes the next dot or backslash part of a key. */
export function keysOfPath(path: string | readonly string[]): readonly string[] {
  if (typeof path !== "string") return path;
  const keys = [""];
  for (const [piece, escaped] of path.matchAll(/\\([.\\])|./gs)) {
    if (piece === ".") keys.push("");
    else keys[keys.length - 1] += escaped ?? piece;
  }
  return keys;
}

export function pathOfKeys(keys: readonly string[]): string {
  return keys.map((key) => key.replace(/[.\\]/g, "\\$&")).join(".");
}
