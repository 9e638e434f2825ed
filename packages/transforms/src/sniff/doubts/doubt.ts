import type { TabularFormat } from "@procflow/csv-wasm";
import type { KnownDialect } from "../dialect.js";

/** The kinds of misreading that the start of a file can show. */
export type DoubtCode =
  | "no-header"
  | "title"
  | "header-rows"
  | "short-header"
  | "repeated-header"
  | "merged-rows"
  | "quoted-fields"
  | "backslashes"
  | "spaces"
  | "separator"
  | "footer"
  | "empty-rows";

/** Reader options that settle a doubt, the chief one first. */
export type Fix = {
  header?: false;
  skipLines?: number;
  headerRows?: number;
  skipFooter?: number;
  skipEmptyRows?: true;
  columns?: string[];
  separator?: string;
  quote?: false;
  escape?: string;
  dialect?: "plain" | "quoted" | "mysql" | "postgres";
  trimLeadingSpace?: true;
  format?: "tsv";
};

/** A sign that rows are misread. It reads as: `problem`, the options of `fix` if any, `effect`. */
export interface Doubt {
  code: DoubtCode;
  /** Physical, from 1. */
  line: number;
  problem: string;
  effect: string;
  fix: Fix;
  /** The rows are right, and only their values could be tidier. */
  harmless?: true;
}

/** How an input is really parsed, once guesses have filled in the options. */
export interface ParsedAs {
  format: TabularFormat;
  separator: string;
  quote: string | false;
  encoding: string;
  skipLines: number;
  /** Whether the first row is taken as names. */
  hasHeader: boolean;
  /** The bytes that the guesses waited for, which have arrived however the input is cut. */
  sampled?: number | undefined;
}

/** The user's own options. One that is set is not doubted. */
export interface Given extends KnownDialect {
  header?: boolean | undefined;
  skipFooter?: number | undefined;
  skipEmptyRows?: boolean | undefined;
  columns?: readonly string[] | undefined;
}
