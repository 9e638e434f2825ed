import type {
  CsvWriteOptions,
  ParserOptions,
  TabularFormat,
  TsvDialect,
  TsvReadOptions,
  WriterOptions,
} from "@procflow/csv-wasm";
import {
  aBoolean,
  aFunction,
  aListOf,
  anInteger,
  checkOptions,
  oneOf,
  type Rule,
  readRules,
  writeRules,
} from "@procflow/csv-wasm/options";
import { describe } from "@procflow/iter/engine";
import type { CsvOptions } from "../rows/readers.js";
import { aColumnList } from "../rows/writers.js";

/** The formats that `convert` joins. */
export type Format = TabularFormat | "json";

/** Field indexes from 0, or a function that picks them from the first row. */
export type Selection = readonly number[] | ((firstRow: string[]) => readonly number[]);

/**
 * The reader options of the input format and the writer options of the output format. Where both sides
 * know `separator` or `quote`, it is the input's.
 */
export interface ConvertOptions extends CsvOptions, TsvReadOptions, CsvWriteOptions {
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

/** Checked options, sorted by who takes them. */
export interface Plan {
  read: ParserOptions;
  write: WriterOptions;
}

const aFormat = oneOf("csv", "tsv", "record", "lazyrow", "json");
const indexes = aListOf("field indexes", anInteger(0).accepts);
const aSelection: Rule = {
  expects: `${indexes.expects}, or a function`,
  accepts: (value) => indexes.accepts(value) || aFunction.accepts(value),
};
const jsonReadRules = { maxRowBytes: readRules.record.maxRowBytes, onError: aFunction };

/** Throws a TypeError for an unknown format, and for an option that neither side takes. */
export function planConversion(from: Format, to: Format, options: ConvertOptions): Plan {
  for (const format of [from, to]) {
    if (!aFormat.accepts(format))
      throw new TypeError(`convert: a format must be ${aFormat.expects}, but got ${describe(format)}.`);
  }
  const reads = from === "json" ? jsonReadRules : readRules[from];
  const writes = to === "json" ? {} : writeRules[to];
  const hasJson = from === "json" || to === "json";
  checkOptions(`convert("${from}", "${to}")`, options, {
    ...reads,
    ...writes,
    ...(from === "csv" && { sniff: aBoolean }),
    ...(from === "csv" && to === "csv" && { outputSeparator: writeRules.csv.separator }),
    ...(from === "tsv" && to === "tsv" && { outputDialect: writeRules.tsv.dialect }),
    ...(hasJson ? { array: aBoolean } : { select: aSelection }),
    ...(hasJson && from !== to && { columns: aColumnList }),
  });

  const write: WriterOptions = pick(options, writes);
  if (from === "csv" && to === "csv")
    Object.assign(write, { separator: options.outputSeparator, quote: undefined });
  if (options.outputDialect) write.dialect = options.outputDialect;
  return { read: pick(options, reads), write };
}

function pick(options: object, rules: object): object {
  return Object.fromEntries(Object.entries(options).filter(([name]) => name in rules));
}
