import {
  type CsvReadOptions,
  Parser,
  type ParserOptions,
  type TabularFormat,
  type TsvReadOptions,
} from "@procflow/csv-wasm";
import type { JsonInputOptions } from "@procflow/csv-wasm/json";
import {
  aBoolean,
  aFunction,
  aListOf,
  anInteger,
  MAX_FIELDS,
  type Rule,
  readRules,
} from "@procflow/csv-wasm/options";
import { FORMATS, type Format, TEXT_FORMATS } from "../formats/text-formats.js";
import type { Notice } from "../notice.js";
import { limitToHeader } from "../objects/header.js";

/** The option of every reader that may guess, repair or doubt. */
export interface NoticeOptions {
  /** Hears each guess, repair and doubt once. Without it, doubts are warnings. */
  onNotice?: ((notice: Notice) => void) | undefined;
}

/** Which rows of a table are its data, and what names them. */
export interface LayoutOptions {
  /** With false the first row is data, and the keys are `column_1`, `column_2` and so on. */
  header?: boolean | undefined;
  /** The header is this many rows. A column's name is its cells that are not empty, joined by a space, and a label that spans columns goes to each. */
  headerRows?: number | undefined;
  /** Drops this many rows at the end. */
  skipFooter?: number | undefined;
  /** Drops the rows in which every field is empty, as spreadsheets save them. They do not count for `skipFooter`. */
  skipEmptyRows?: boolean | undefined;
  /** The keys. The first row is then data, unless `header` or `headerRows` says that it is one to replace. */
  columns?: readonly string[] | undefined;
}

/** How to open a table. Each format looks at its own options, and ignores the others. */
export interface OpenOptions
  extends CsvReadOptions,
    TsvReadOptions,
    LayoutOptions,
    NoticeOptions,
    Pick<ParserOptions, "batchBytes" | "tags">,
    Pick<JsonInputOptions, "array" | "path"> {
  /** By default the name's extension, else the content. */
  format?: Format | undefined;
  flatten?: boolean | undefined;
  /** Guesses the dialect, and skips a title above a header. True by default, unless `strict` is set. */
  sniff?: boolean | undefined;
  /** Every value gets a key: one beyond the header is an error. Short rows pass. */
  keyed?: boolean | undefined;
  /** The older name of `keyed`. */
  fit?: boolean | undefined;
  /** With false no string is made of the first row, so the head has no names and `maxFields` no default. */
  names?: boolean | undefined;
  /** Takes apostrophes in a comma-separated file as text, however much they look like quotes. */
  keepApostrophes?: boolean | undefined;
}

/** Large enough that the code around the kernels runs too seldom to be worth compiling, and still within the cache. */
const BATCH_BYTES = 1 << 18;

export const aColumnList = aListOf("strings", (item) => typeof item === "string");

export const layoutRules = {
  header: aBoolean,
  headerRows: anInteger(1),
  skipFooter: anInteger(0),
  skipEmptyRows: aBoolean,
  columns: aColumnList,
};

const { encoding } = readRules.csv;
const anEncoding: Rule = {
  expects: `"auto" or ${encoding.expects}`,
  accepts: (value) => value === "auto" || encoding.accepts(value),
};

/** The options of each format's parser, with `onNotice`. */
export const formatRules = rulesOfFormats(() => ({}));

/** The same for a reader that may wait, and so can load what it takes to guess an encoding. */
export const streamRules = rulesOfFormats((own) => ("encoding" in own ? { encoding: anEncoding } : {}));

function rulesOfFormats(change: (own: object) => object): Record<Format, Record<string, Rule>> {
  const entries = TEXT_FORMATS.map(({ name, readRules: own }) => [
    name,
    { ...own, onNotice: aFunction, ...change(own) },
  ]);
  return Object.fromEntries(entries);
}

/** Whether every value has to get a key. */
export function isKeyed({ keyed, fit }: OpenOptions): boolean {
  return keyed ?? fit ?? false;
}

/** How many of the first rows are a header. */
export function headerRowsOf({ header, headerRows, columns }: LayoutOptions): number {
  return headerRows ?? ((header ?? columns === undefined) ? 1 : 0);
}

/** The options for the parser of a format, before any guess, and without the callbacks. */
export function parserOptionsOf(format: TabularFormat, options: OpenOptions): ParserOptions {
  const own: ParserOptions = pick(options, readRules[format], (value) => typeof value !== "function");
  own.batchBytes = options.batchBytes ?? BATCH_BYTES;
  if (options.tags) own.tags = true;
  if (options.names !== false) own.maxFields ??= MAX_FIELDS;
  if (FORMATS[format].isDelimited) {
    own.dropNulPadding = true;
    own.skipSpaceLines = options.skipBlankLines !== false && (isKeyed(options) || headerRowsOf(options) > 0);
  }
  return isKeyed(options) ? limitToHeader(own, options.columns) : own;
}

/** Throws a TypeError for options that contradict each other, which would otherwise wait for the input. */
export function refuseContradictions(format: Format, options: OpenOptions): void {
  const isAuto = options.encoding === "auto";
  if (options.header === false && options.headerRows !== undefined)
    throw new TypeError("header: false and headerRows exclude each other.");
  if (format !== "json")
    new Parser(format, parserOptionsOf(format, isAuto ? { ...options, encoding: undefined } : options));
}

/** The options that `rules` know. */
export function pick(options: object, rules: object, accepts = (_value: unknown) => true): object {
  const picked: Record<string, unknown> = {};
  for (const name of Object.keys(options)) {
    const value = (options as typeof picked)[name];
    if (name in rules && accepts(value)) picked[name] = value;
  }
  return picked;
}
