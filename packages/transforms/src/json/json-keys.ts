import { type JsonInputOptions, JsonKeyFinder, jsonInputRules } from "@procflow/csv-wasm/json";
import { aBoolean, checkOptions } from "@procflow/csv-wasm/options";
import { decodeWith, type Transformer } from "@procflow/iter/engine";
import { asDecoder } from "./decoder.js";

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
