import type { TabularFormat } from "@procflow/csv-wasm";
import type { NamedFormat } from "./names.js";

/** The formats of a table. */
export type Format = TabularFormat | "json";

/** A format that is read as a stream, from its first byte to its last. */
export interface TextFormat extends NamedFormat {
  readonly name: Format;
}

/** Every format that this package reads and writes. */
export const TEXT_FORMATS: readonly TextFormat[] = [
  { name: "csv", extensions: ["csv"] },
  { name: "tsv", extensions: ["tsv"] },
  { name: "json", extensions: ["json", "jsonl", "ndjson"] },
  { name: "record", extensions: ["record"] },
  { name: "lazyrow", extensions: ["lazyrow"] },
];
