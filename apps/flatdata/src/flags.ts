import { FORMATS, INPUT_FORMATS, type TableFormat } from "@procflow/table/internal";
import type { TsvDialect } from "@procflow/transforms";
import { Option } from "commander";
import type { FlagDefinition } from "./syntax/flag-values.js";
import * as parse from "./syntax/flag-values.js";

/** The parsed flags that commands share. */
export interface Flags {
  input?: string;
  output?: string;
  from?: string;
  to?: string;
  separator?: string;
  outputSeparator?: string;
  quote?: string | false;
  escape?: string;
  tsv?: TsvDialect;
  encoding?: string;
  comment?: string;
  skipLines?: number;
  trim?: boolean;
  header?: boolean;
  headerRows?: number;
  skipFooter?: number;
  skipBadRows?: boolean;
  quoteAll?: boolean;
  crlf?: boolean;
  bom?: boolean;
  escapeFormulas?: boolean;
  keys?: string[];
  array?: boolean;
  path?: string;
  flatten?: boolean;
  sheet?: string;
  types?: parse.JsonTypes;
  nulls?: string[];
  decimal?: "." | ",";
  dates?: "dmy" | "mdy" | "ymd";
  json?: boolean;
  columns?: number;
  maxRowBytes?: number;
  maxFields?: number;
  jobs?: number;
  strict?: boolean;
  quiet?: boolean;
}

export type FlagName = keyof Flags | "noArray" | "unusedSeparator";

const namesOf = (formats: readonly TableFormat[]) => formats.map(({ name }) => name);

/** In the order in which help lists them. */
const DEFINITIONS: Record<FlagName, FlagDefinition> = {
  input: ["-i, --input <file>", "read this file, not stdin; gzip is recognised", parse.fileName],
  output: ["-o, --output <file>", "write this file, not stdout; .gz is compressed", parse.fileName],
  from: [
    "--from <format>",
    "the input's format; by default its extension or content",
    parse.oneOf(...namesOf(INPUT_FORMATS)),
  ],
  to: [
    "--to <format>",
    `the output's format: ${namesOf(FORMATS).join(", ")}`,
    parse.oneOf(...namesOf(FORMATS)),
  ],
  separator: [
    "-d, --separator <text>",
    "CSV separator, such as ';' or tab; guessed for input",
    parse.separator,
  ],
  unusedSeparator: ["-d, --separator <text>", ""],
  outputSeparator: [
    "--output-separator <text>",
    "separator of the CSV output; a comma by default",
    parse.separator,
  ],
  quote: ["--quote <char|none>", 'quote of the CSV input; " by default', parse.quoteCharacter],
  escape: ["--escape <char>", 'escape inside quotes in the CSV input, as in \\"', parse.character],
  tsv: [
    "--tsv <dialect>",
    "plain (the default), escaped, quoted or mysql",
    parse.oneOf("plain", "escaped", "quoted", "mysql"),
  ],
  encoding: ["--encoding <label|auto>", "encoding of the input, such as windows-1252", parse.encoding],
  comment: ["--comment <text>", "skip lines that start with this text"],
  skipLines: ["--skip-lines <n>", "skip this many lines at the start", parse.wholeNumber(0)],
  trim: ["--trim", "drop spaces at the start of each field"],
  header: ["--no-header", "the first row is data"],
  headerRows: ["--header-rows <n>", "the header is n rows, which are joined", parse.wholeNumber(1)],
  skipFooter: ["--skip-footer <n>", "drop the last n rows", parse.wholeNumber(0)],
  skipBadRows: ["--skip-bad-rows", "leave out rows that cannot be read, and go on"],
  quoteAll: ["-q, --quote-all", "quote every field of the output"],
  crlf: ["--crlf", "end rows with CRLF, not LF"],
  bom: ["--bom", "start with a byte-order mark, for Excel"],
  escapeFormulas: ["--escape-formulas", "put ' before what a spreadsheet would run"],
  keys: ["--keys <a,b,c>", "every JSON key, in order; for a table with no header, its names", parse.keyList],
  array: ["--array", "the JSON is one array, not JSON Lines"],
  noArray: ["--no-array", "the JSON is JSON Lines, whatever its start suggests"],
  path: ["--path <key>", "the rows are the array under this key, such as data or result.items"],
  flatten: ["--flatten", "nested objects become columns, such as user.name"],
  sheet: ["--sheet <name|n>", "the sheet of a workbook; by default the first with data"],
  types: [
    "--types <auto|list>",
    "the types of columns, as in total:number,day:date,price:amount",
    parse.typeList,
  ],
  nulls: ["--nulls <a,b>", "the texts that mean null; the empty one by default", parse.textList],
  decimal: ["--decimal <mark>", "the decimal mark of numbers, . or ,", parse.oneOf(".", ",")],
  dates: [
    "--dates <order>",
    "the order in dates such as 01/02/2031: dmy, mdy or ymd",
    parse.oneOf("dmy", "mdy", "ymd"),
  ],
  json: ["--json", "print one JSON object"],
  columns: ["-c, --columns <n>", "fail unless every row has n fields", parse.wholeNumber(1)],
  maxRowBytes: ["--max-row-bytes <n>", "the longest row to read; 64 MiB by default", parse.wholeNumber(1)],
  maxFields: ["--max-fields <n>", "the most fields in a row; 2,000,000 by default", parse.wholeNumber(1)],
  jobs: ["-j, --jobs <n>", "threads for a large file; one for each core by default", parse.wholeNumber(1)],
  strict: ["-s, --strict", "guess nothing and repair nothing: fail"],
  quiet: ["--quiet", "show no notices and no progress"],
};

/** A command's own flags, and then the named ones, each once, for commander. */
export function optionsFor(
  names: readonly FlagName[],
  own: Readonly<Record<string, FlagDefinition>> = {},
): Option[] {
  const shared = Object.entries(DEFINITIONS).filter(
    ([name]) => names.includes(name as FlagName) && !own[name],
  );
  return [...Object.entries(own), ...shared].map(([, [syntax, help, parser]]) => {
    const option = new Option(syntax, help).hideHelp(help === "");
    return parser ? option.argParser(parser) : option;
  });
}
