import * as flag from "../../assembly/contract.js";
import type { Repair } from "../errors.js";
import { aBoolean, aFunction, contradiction, oneOf, type Rules } from "./check.js";
import {
  aDialect,
  aQuote,
  aSeparator,
  hasNulls,
  type Syntax,
  syntaxOf,
  type TabularFormat,
  type TsvDialect,
} from "./syntax.js";

/** Options for writing CSV and TSV. */
export interface TextWriteOptions {
  /** Ends rows with CRLF. True by default for CSV, and false for TSV. */
  crlf?: boolean;
  /** Starts with a byte-order mark, which Excel needs to recognise UTF-8. */
  bom?: boolean;
  /** Puts `'` before a field that a spreadsheet would run as a formula. Off by default, as it changes data. */
  escapeFormulas?: boolean;
  /** The decimal mark for numbers; a point by default. A string is never changed. */
  decimal?: "." | "," | undefined;
  /** Writes dates without their time. A `Date` gives its day in UTC. A string is never changed. */
  dateOnly?: boolean | undefined;
}

/** Options for writing CSV. */
export interface CsvWriteOptions extends TextWriteOptions {
  /** Text of up to 8 bytes; a comma by default. */
  separator?: string;
  /** `"` by default. With false, a field that needs quotes is refused. */
  quote?: string | false;
  /** Quotes every field. */
  quotedFields?: boolean;
  /** Also quotes what would mislead a sniffer: `, ; |` or a tab in a table of one column, and a leading `'`. */
  sniffable?: boolean;
}

/** Options for writing TSV. */
export interface TsvWriteOptions extends TextWriteOptions {
  /** `plain` by default. */
  dialect?: TsvDialect;
  /**
   * Writes what the dialect would refuse, though it will not read back the same: a tab or line break
   * as `\t`, `\n` or `\r`, and an empty row as a blank line. Hears of the first of each kind.
   */
  onRepair?: (repair: Repair) => void;
}

/** What a field is written as in JSON. A "guessed number" is one that `types: "auto"` takes for a number. */
export type JsonType = "string" | "number" | "guessed number" | "bigint" | "boolean";

/** Options of a `Writer`. Each format takes those of its own kind. */
export interface WriterOptions extends CsvWriteOptions, TsvWriteOptions {
  /** Writes only these fields, by index from 0 and in this order. One that a row lacks is empty. */
  select?: readonly number[];
  /** The cells may start with tags, as those of a parser with `tags` do. Each value is then written as its kind. */
  tags?: boolean | undefined;
  /** For json: the key of each field. Missing fields are empty, and surplus ones are left out. */
  keys?: readonly string[];
  /** For json: writes one array, and not JSON Lines. */
  array?: boolean;
  /** For json: the type of each field; a string by default. A value that it refuses is a `WriteError`. */
  types?: readonly JsonType[];
  /** For json with `types`: the texts that are written as null in a field that is not a string. */
  nulls?: readonly string[] | undefined;
  /** For csv and tsv: the decimal mark to write. For json with `types`: the one that the fields have. */
  decimal?: "." | "," | undefined;
  /** Continues an output that has this many rows, the first of them with this many fields. */
  resume?: { rows?: number; fields?: number };
}

const textRules: Rules<TextWriteOptions> = {
  crlf: aBoolean,
  bom: aBoolean,
  escapeFormulas: aBoolean,
  decimal: oneOf(".", ","),
  dateOnly: aBoolean,
};

/** The rules for each format's writer options. */
export const writeRules = {
  csv: {
    separator: aSeparator,
    quote: aQuote,
    quotedFields: aBoolean,
    sniffable: aBoolean,
    ...textRules,
  } satisfies Rules<CsvWriteOptions>,
  tsv: { dialect: aDialect, onRepair: aFunction, ...textRules } satisfies Rules<TsvWriteOptions>,
  record: {},
  lazyrow: {},
};

/** Writer options as the kernels take them. */
export interface WriteSettings extends Syntax {
  flags: number;
}

/** Fills in the defaults of checked options. Throws a TypeError for options that contradict each other. */
export function writeSettings(caller: string, format: TabularFormat, options: WriterOptions): WriteSettings {
  const syntax = syntaxOf(caller, format, options);
  const escapes = syntax.escapeMark !== flag.NONE;
  if (options.quotedFields && options.quote === false)
    throw contradiction(caller, [{ quotedFields: undefined }, ` needs a quote.`]);
  if (options.escapeFormulas && (options.quote === "'" || options.separator?.includes("'"))) {
    throw contradiction(caller, [
      { escapeFormulas: undefined },
      ` writes "'", so the quote and the separator must be other characters.`,
    ]);
  }
  const isPostgres = options.dialect === "postgres";
  const flags =
    ((options.crlf ?? format === "csv") ? flag.CRLF : 0) |
    (options.quotedFields ? flag.QUOTE_ALL : 0) |
    (hasNulls(options.dialect) ? flag.WRITE_NULLS : 0) |
    (escapes ? flag.ESCAPE_BREAKS : 0) |
    (isPostgres ? flag.POSTGRES_ESCAPES : 0) |
    (format === "record" || isPostgres ? flag.ALLOW_BLANK_LINES : flag.GUARD_BOMS);
  return { flags, ...syntax, escapeMark: escapes ? syntax.escapeMark : syntax.quote };
}
