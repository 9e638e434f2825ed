import type { Shape } from "./shapes.js";

/** The forms that the reference writes rows in. */
export type RowFormat =
  | "csv"
  | "crlf-csv"
  | "tsv"
  | "quoted-tsv"
  | "record"
  | "lazyrow"
  | "json"
  | "spaced-json"
  | "typed-json"
  | "json-array";

/** The answers that the reference works out from all rows. */
export type Summary =
  | "count"
  | "prefix-sums"
  | "frequency"
  | "stats"
  | "median"
  | "sums"
  | "dedupe"
  | "sorted"
  | "sorted-by-date";

/** A change to each row. */
export type Edit =
  "none" | "keep" | "three-columns" | "scaled" | "through-tsv" | "lf-in-fields" | "amounts" | "day-first";

/** What to make of a CSV file. */
export interface Recipe {
  /** Without one, the text stays as it is. */
  format?: RowFormat | Summary;
  edit?: Edit;
  /** The index of the column that `keep` tests, that `day-first` rewrites, or that a summary groups or sorts by. */
  key?: number;
  /** What `keep` looks for, in the data rows, or the length of the keys of `prefix-sums`. */
  value?: string;
  /** The index of the column that `stats` adds up, that `amounts` rewrites, or that `scaled` multiplies. */
  number?: number;
  /** How often the rows stand under the one header. */
  copies?: number;
}

/**
 * The part of an output that has one right answer: its `bytes`; its lines in any order with numbers
 * `rounded`; the `keys` in its first column, in any order; or one column, by its index, where ties may fall either way.
 */
export type View = "bytes" | "rounded" | "keys" | number;

/** An entry of the store, as its maker is told. */
export type Order = { path: string } & (
  | { shapes: readonly Shape[]; megabytes: number }
  | (Recipe & { source: string; digest?: View })
);
