// Each option that a person can set, declared once. Its flag, its help line and its control in a page follow from here.
import { anInteger, type Rule } from "@procflow/csv-wasm/options";
import type { TableFormat } from "./formats/format.js";

/** What an option takes: nothing but on or off, a kind of text, a whole number from `least` up, or one of some words. */
export type OptionValue =
  | "switch"
  | "text"
  | "separator"
  | "quote"
  | "escape"
  | "encoding"
  | "names"
  | "texts"
  | "types"
  | "sheet"
  | { readonly least: number }
  | readonly string[];

export interface TableOption {
  /** Its name in `readTable` or `writeTable`. */
  readonly name: string;
  /** How it is typed on a command line. A switch whose flag starts with `--no-` sets the option to false. */
  readonly flag: string;
  readonly help: string;
  readonly value: OptionValue;
  /** The formats that take it. Without this list, all do. */
  readonly formats?: readonly string[];
  /** Its check, unless the reader or writer of the text formats has one. */
  readonly rule?: Rule;
}

const CSV = { formats: ["csv"] };
const DELIMITED = { formats: ["csv", "tsv"] };
/** The formats whose header and last rows may have to be pointed out. */
const LAID_OUT = { formats: ["csv", "tsv", "json", "record", "lazyrow", "xlsx"] };
const JSON_ONLY = { formats: ["json"] };
const MARKS = [".", ","];
const DIALECT = option(
  "dialect",
  "--tsv <dialect>",
  "how TSV holds tabs, line breaks and nulls; plain by default",
  ["plain", "escaped", "quoted", "mysql", "postgres"],
  { formats: ["tsv"] },
);
const ARRAY = option("array", "--array", "the JSON is one array, not JSON Lines", "switch", JSON_ONLY);

const aSheet: Rule = {
  expects: "the name of a sheet, or its position from 1",
  accepts: (value) => typeof value === "string" || anInteger(1).accepts(value),
};

/** The options of readers, in the order in which help lists them. */
export const READ_OPTIONS: readonly TableOption[] = [
  option(
    "separator",
    "-d, --separator <text>",
    "the CSV separator, such as ';' or tab; guessed by default",
    "separator",
    CSV,
  ),
  option("quote", "--quote <char|none>", 'the CSV quote; " by default', "quote", CSV),
  option("escape", "--escape <char|mysql>", 'the escape inside CSV quotes, as in \\"', "escape", CSV),
  DIALECT,
  option("encoding", "--encoding <label|auto>", "the encoding, such as windows-1252", "encoding", {
    formats: ["csv", "tsv", "json"],
  }),
  option("comment", "--comment <text>", "skip lines that start with this text", "text", DELIMITED),
  option(
    "skipLines",
    "--skip-lines <n>",
    "skip this many lines at the start",
    { least: 0 },
    { formats: ["csv", "tsv", "xlsx"] },
  ),
  option("trimLeadingSpace", "--trim", "drop spaces at the start of each field", "switch", DELIMITED),
  option("sheet", "--sheet <name|n>", "the sheet of a workbook; by default the first with data", "sheet", {
    formats: ["xlsx"],
    rule: aSheet,
  }),
  option("header", "--no-header", "the first row is data", "switch", LAID_OUT),
  option("headerRows", "--header-rows <n>", "the header is n rows, which are joined", { least: 1 }, LAID_OUT),
  option(
    "columns",
    "--keys <a,b,c>",
    "the names for a table with no header, or every JSON key",
    "names",
    LAID_OUT,
  ),
  option("skipFooter", "--skip-footer <n>", "drop the last n rows", { least: 0 }, LAID_OUT),
  option("skipEmptyRows", "--skip-empty-rows", "drop rows whose fields are all empty", "switch", LAID_OUT),
  ARRAY,
  option(
    "path",
    "--path <key>",
    "the JSON rows are the array under this key, such as data",
    "text",
    JSON_ONLY,
  ),
  option(
    "flatten",
    "--flatten",
    "nested JSON objects become columns, such as user.name",
    "switch",
    JSON_ONLY,
  ),
  option(
    "types",
    "--types <auto|list>",
    "the types of columns, as in total:number,day:date,price:amount",
    "types",
  ),
  option("nulls", "--nulls <a,b>", "the texts that mean null; the empty one by default", "texts"),
  option("decimal", "--decimal <mark>", "the decimal mark of numbers", MARKS),
  option("dates", "--dates <order>", "the order of day, month and year in dates", ["dmy", "mdy", "ymd"]),
  option("fieldsPerRecord", "-c, --columns <n>", "fail unless every row has n fields", { least: 1 }),
  option("maxRowBytes", "--max-row-bytes <n>", "the longest row to read; 64 MiB by default", { least: 1 }),
  option("maxFields", "--max-fields <n>", "the most fields in a row; 2,000,000 by default", { least: 1 }),
  option("strict", "-s, --strict", "guess nothing and repair nothing: fail", "switch"),
  option(
    "jobs",
    "-j, --jobs <n>",
    "threads; by default they start at 150 or 400 MB, up to one a core",
    { least: 1 },
    { rule: anInteger(1) },
  ),
];

/** The options of writers, in the order in which help lists them. */
export const WRITE_OPTIONS: readonly TableOption[] = [
  option("separator", "--output-separator <text>", "the CSV separator; a comma by default", "separator", CSV),
  DIALECT,
  option("quotedFields", "-q, --quote-all", "quote every field", "switch", DELIMITED),
  option("crlf", "--crlf", "end rows with CRLF, not LF", "switch", DELIMITED),
  option("bom", "--bom", "start with a byte-order mark, for Excel", "switch", DELIMITED),
  option(
    "escapeFormulas",
    "--escape-formulas",
    "put ' before what a spreadsheet would run",
    "switch",
    DELIMITED,
  ),
  option("decimal", "--output-decimal <mark>", "the decimal mark for typed numbers", MARKS, DELIMITED),
  option("dateOnly", "--date-only", "write typed dates without their time", "switch", {
    formats: ["csv", "tsv", "json"],
  }),
  ARRAY,
];

/** Those of `options` that a format takes. */
export function optionsOf(format: Pick<TableFormat, "name">, options: readonly TableOption[]): TableOption[] {
  return options.filter(({ formats }) => formats?.includes(format.name) ?? true);
}

/** The checks of those options that have their own. */
export function ownRules(options: readonly TableOption[]): Record<string, Rule> {
  return Object.fromEntries(options.flatMap(({ name, rule }) => (rule ? [[name, rule]] : [])));
}

function option(
  name: string,
  flag: string,
  help: string,
  value: OptionValue,
  more: Pick<TableOption, "formats" | "rule"> = {},
): TableOption {
  return { name, flag, help, value, ...more };
}
