import type { CsvWriteOptions, TsvDialect, TsvReadOptions, WriterOptions } from "@procflow/csv-wasm";
import { hasNulls } from "@procflow/csv-wasm/internal";
import {
  aBoolean,
  aFunction,
  aListOf,
  anInteger,
  checkOptions,
  type Rule,
  writeRules,
} from "@procflow/csv-wasm/options";
import { describe } from "@procflow/iter/engine";
import { aFormat, type Format } from "../formats/text-formats.js";
import { type TypedJsonOptions, typedJsonRules } from "../json/typed-writer.js";
import {
  formatRules,
  layoutRules,
  type OpenOptions,
  pick,
  refuseContradictions,
  streamRules,
} from "../read/options.js";
import type { CsvOptions } from "../rows/readers.js";
import { TableWriter } from "../table/table-writer.js";

/** Field indexes from 0, or a function that picks them from the first row. */
export type Selection = readonly number[] | ((firstRow: string[]) => readonly number[]);

/**
 * The reader options of the input format and the writer options of the output format. Where both sides
 * know `separator` or `quote`, it is the input's.
 */
export interface ConvertOptions
  extends CsvOptions,
    TsvReadOptions,
    Omit<CsvWriteOptions, "dateOnly">,
    Omit<TypedJsonOptions, "types">,
    Pick<OpenOptions, "header" | "headerRows" | "path" | "flatten"> {
  /** To json: the type of each named column, or "auto". `convert` also takes "date" and "amount" here. */
  types?:
    | "auto"
    | { readonly [column: string]: "string" | "number" | "bigint" | "boolean" | undefined }
    | undefined;
  /** From csv to csv: the output's separator, a comma by default. */
  outputSeparator?: string;
  /** From tsv to tsv: the output's dialect, by default the input's. */
  outputDialect?: TsvDialect;
  /** From json: every key, in order. To json: the keys, for an input without a header. */
  columns?: readonly string[];
  /** The JSON side is one array. For input it is detected when left out; from json to json it is the output's. */
  array?: boolean;
  /** Between tabular formats: the fields to keep, in order. */
  select?: Selection;
}

/** What `convert` takes: `ConvertOptions`, with every named type in `types`. */
export type ConvertArguments = Omit<ConvertOptions, "types"> & Pick<TypedJsonOptions, "types">;

/** Checked options, sorted by who takes them. */
export interface Plan {
  read: OpenOptions;
  write: WriterOptions;
}

const indexes = aListOf("field indexes", anInteger(0).accepts);
const aSelection: Rule = {
  expects: `${indexes.expects}, or a function`,
  accepts: (value) => indexes.accepts(value) || aFunction.accepts(value),
};

/**
 * Throws a TypeError for an unknown format, for an option that neither side takes, and for options that
 * contradict each other. Only a conversion that `mayWait` can guess an encoding.
 */
export function planConversion(from: Format, to: Format, options: ConvertArguments, mayWait: boolean): Plan {
  for (const format of [from, to]) {
    if (!aFormat.accepts(format))
      throw new TypeError(`convert: a format must be ${aFormat.expects}, but got ${describe(format)}.`);
  }
  const { header, headerRows, skipFooter, skipEmptyRows, columns } = layoutRules;
  const hasJson = from === "json" || to === "json";
  const hasRows = from !== "json" || to !== "json";
  const reads = {
    ...(mayWait ? streamRules : formatRules)[from],
    ...(from === "csv" && { sniff: aBoolean }),
    ...(hasRows && { skipFooter, skipEmptyRows }),
    ...(from !== "json" && { headerRows }),
    ...(from !== "json" && to === "json" && { header }),
    ...(hasJson && hasRows && { columns }),
  };
  const {
    decimal,
    dateOnly: _,
    ...ownRules
  }: Record<string, Rule> = to === "json" ? { array: aBoolean } : writeRules[to];
  // No input here has dates, and only JSON has numbers.
  const writes = { ...ownRules, ...(from === "json" && decimal && { decimal }) };
  checkOptions(`convert("${from}", "${to}")`, options, {
    ...writes,
    ...reads,
    ...(from === "csv" && to === "csv" && { outputSeparator: writeRules.csv.separator }),
    ...(from === "tsv" && to === "tsv" && { outputDialect: writeRules.tsv.dialect }),
    ...(!hasJson && { select: aSelection }),
    ...(from !== "json" && to === "json" && typedJsonRules),
  });
  if (!hasRows && options.flatten)
    throw new TypeError(
      "convert: flatten makes columns, which JSON output has not. Use fromJsonToRows and toJson.",
    );
  if (!options.types && (options.nulls || options.decimal) && to === "json")
    throw new TypeError("convert: nulls and decimal need types, as without it every value is a string.");
  if (!options.types && options.dates)
    throw new TypeError("convert: dates needs types, as without it every value is a string.");

  const read: OpenOptions = { ...pick(options, reads), format: from, sniff: options.sniff ?? false };
  if (to === "json") Object.assign(read, { keyed: true, array: undefined });
  else if (options.headerRows === undefined)
    Object.assign(read, { header: false, names: hasJson || typeof options.select === "function" });
  const write: WriterOptions = pick(options, writes);
  if (from === "csv" && to === "csv")
    Object.assign(write, { separator: options.outputSeparator, quote: undefined });
  if (options.outputDialect) write.dialect = options.outputDialect;
  const readsKinds = from === "json" || hasNulls(read.dialect ?? read.escape);
  if (readsKinds && hasRows && (to === "json" || hasNulls(write.dialect) || write.decimal === ",")) {
    read.tags = true;
    write.tags = true;
  }
  refuseContradictions(from, read);
  new TableWriter(to, write, undefined);
  return { read, write };
}
