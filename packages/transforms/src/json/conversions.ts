import {
  JsonCompactor,
  type JsonInputOptions,
  JsonKeyFinder,
  JsonParser,
  type JsonParserOptions,
  jsonInputRules,
} from "@procflow/csv-wasm/json";
import { aBoolean, checkOptions } from "@procflow/csv-wasm/options";
import { decodeWith, type Transformer } from "@procflow/iter/engine";
import { asDecoder } from "./decoder.js";

// These readers work on the text of each value, so digits and the order of keys stay as typed.

/** Options of `jsonKeys`. */
export interface JsonKeysOptions extends Omit<JsonInputOptions, "onNotice" | "decodedFrom"> {
  /** Lists the keys of nested objects, as `user.name`. */
  flatten?: boolean | undefined;
}

/** Lists the keys of all objects once each, in the order first seen. Bad JSON fails with a ParseError. */
export function jsonKeys(options: JsonKeysOptions = {}): Transformer<Uint8Array, string> {
  const { onNotice, ...rules } = jsonInputRules;
  checkOptions("jsonKeys", options, { ...rules, flatten: aBoolean });
  return decodeWith(() => asDecoder(new JsonKeyFinder(options), (keys) => keys));
}

/**
 * Reads objects as a header and rows, and arrays as rows. The header is `columns`, else the first object's
 * keys. Fails with a ParseError for another key, and for a value of another kind.
 */
export function jsonToTable(options: JsonParserOptions = {}): Transformer<Uint8Array, string[]> {
  return decodeWith(() => asDecoder(new JsonParser(options), (batch) => batch.toRows()));
}

/** Checks JSON and writes it compactly, as lines or with `outputArray` as one array. Fails with a ParseError. */
export function jsonToJson(
  options: JsonInputOptions & { outputArray?: boolean | undefined } = {},
): Transformer<Uint8Array, Uint8Array> {
  return decodeWith(() => asDecoder(new JsonCompactor(options), (bytes) => [bytes.slice()]));
}
