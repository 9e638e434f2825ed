import type { CsvReadOptions, TsvReadOptions } from "@procflow/csv-wasm";
import { checkOptions } from "@procflow/csv-wasm/options";
import { keepWhole } from "@procflow/iter/engine";
import { amend } from "../amend.js";
import type { ReadContext } from "../read/context.js";
import { decodeTable } from "../read/drivers.js";
import { refuseContradictions, streamRules } from "../read/options.js";
import type { RowReader } from "../rows/readers.js";
import type { Selection, TypedRow, Types, TypingOptions, ValueOptions } from "./options.js";
import {
  type AllObjectOptions,
  keyedRules,
  type ObjectOptions,
  readObjects,
  schemaOptionsOf,
} from "./read-objects.js";
import { applySchema, type Placed } from "./schema.js";

type Fields = Record<string, string>;

const rules = { csv: { ...streamRules.csv, ...keyedRules }, tsv: { ...streamRules.tsv, ...keyedRules } };

/** Reads CSV as objects keyed by the header. Short rows are filled with "", and a surplus value is an error. */
export function fromCsvToObjects<const S extends Selection = undefined, const Y extends Types = undefined>(
  options: CsvReadOptions & ObjectOptions<unknown> & TypingOptions<S, Y>,
): RowReader<TypedRow<S, Y>>;
export function fromCsvToObjects<T = Fields>(
  options?: CsvReadOptions & ObjectOptions<T> & ValueOptions,
): RowReader<T>;
export function fromCsvToObjects(options: AllObjectOptions<unknown> = {}): RowReader<unknown> {
  return objectReader("fromCsvToObjects", "csv", options);
}

/** Reads TSV as objects keyed by the header. Short rows are filled with "", and a surplus value is an error. */
export function fromTsvToObjects<const S extends Selection = undefined, const Y extends Types = undefined>(
  options: TsvReadOptions & ObjectOptions<unknown> & TypingOptions<S, Y>,
): RowReader<TypedRow<S, Y>>;
export function fromTsvToObjects<T = Fields>(
  options?: TsvReadOptions & ObjectOptions<T> & ValueOptions,
): RowReader<T>;
export function fromTsvToObjects(options: AllObjectOptions<unknown> = {}): RowReader<unknown> {
  return objectReader("fromTsvToObjects", "tsv", options);
}

function objectReader(
  caller: string,
  format: "csv" | "tsv",
  given: AllObjectOptions<unknown>,
): RowReader<unknown> {
  checkOptions(caller, given, rules[format]);
  const options = amend(given, { format, keyed: true });
  refuseContradictions(format, options);
  const { schema } = options;
  // Something that is no schema throws here, at the call.
  if (schema) applySchema({ schema });
  const check = schema && ((context: ReadContext) => applySchema(schemaOptionsOf(options, context)));
  return keepWhole(decodeTable(options, (context) => readObjects<Placed>(options, context), check));
}
