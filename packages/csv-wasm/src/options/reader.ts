import * as flag from "../../assembly/contract.js";
import type { ParseError, Repair } from "../errors.js";
import { aBoolean, aFunction, anInteger, aResume, aSelection, contradiction, type Rules } from "./check.js";
import {
  aDialect,
  anEscape,
  aQuote,
  aReadSeparator,
  type Syntax,
  separatorHolds,
  syntaxOf,
  type TabularFormat,
  type TsvDialect,
} from "./syntax.js";

/** Options for reading any tabular format. */
export interface RowReadOptions {
  /** The fields that each row must have: -1 for any number (the default), 0 for as many as the first row. */
  fieldsPerRecord?: number;
  /** Demands RFC 4180 quoting and, unless `fieldsPerRecord` is set, equal field counts. */
  strict?: boolean;
  /** The longest row that is read; 64 MiB by default, and never more than 256 MiB. */
  maxRowBytes?: number;
  /** The most fields in a row. Readers that make strings or objects allow 2,000,000 by default. */
  maxFields?: number;
  /** Hears of each bad row, which is then skipped. Without it the first bad row ends the read. */
  onError?: (error: ParseError) => void;
}

/** Options for reading CSV and TSV. */
export interface TextReadOptions extends RowReadOptions {
  /** Lines that start with this text are skipped. */
  comment?: string;
  /** Drops spaces and tabs at the start of a field, before any opening quote. */
  trimLeadingSpace?: boolean;
  /** Keeps a stray quote inside a quoted field as text, where it would be an error. */
  lazyQuotes?: boolean;
  /** True by default, except in a `postgres` table of one column. When false, a blank line is a row of one empty field. */
  skipBlankLines?: boolean;
  /** Lines to skip at the start, whatever they hold. */
  skipLines?: number;
  /** A `TextDecoder` label; UTF-8 by default. A byte-order mark overrides it. */
  encoding?: string;
  /** Hears of the first quote that `lazyQuotes` keeps. */
  onRepair?: (repair: Repair) => void;
}

/** Options for reading CSV. */
export interface CsvReadOptions extends TextReadOptions {
  /**
   * Text of up to 8 bytes, or `"whitespace"` for runs of spaces and tabs. By default a comma, or what a
   * leading `sep=;` line names.
   */
  separator?: string;
  /** `"` by default. With false, quotes are text. */
  quote?: string | false;
  /**
   * Inside quotes, this character before a quote or before itself makes that one text. With `"mysql"`, a backslash
   * means what it does in the `mysql` dialect of TSV, both inside and outside quotes.
   */
  escape?: string;
}

/** Options for reading TSV. */
export interface TsvReadOptions extends TextReadOptions {
  /** `plain` by default. */
  dialect?: TsvDialect;
}

/** What a parser keeps of each row. Faults are found in the whole row all the same. */
export interface Narrowing {
  /** Keeps only these fields, by index from 0 and in this order. One that a row lacks is empty. */
  select?: readonly number[] | undefined;
  /** Keeps no field: a batch has only its `rowCount` and `placeOf`. */
  countOnly?: boolean | undefined;
}

/** Options of a `Parser`. Each format takes those of its own kind. */
export interface ParserOptions extends CsvReadOptions, TsvReadOptions, Narrowing {
  /** Makes `fieldsPerRecord` an upper limit: shorter rows pass, and empty fields past it are dropped. */
  ragged?: boolean;
  /** In a dialect that has nulls, starts the cell of `\N` with the tag of a null. A `Writer` then needs `tags` too. */
  tags?: boolean | undefined;
  /** For csv and tsv: hears the place of each row, which is then a batch of its own. Several times slower. */
  onRow?: (place: { row: number; line: number }) => void;
  /** With `select`: hears of the first row with a value beyond the table's width, whose fields may have shifted. */
  onSurplus?: ((place: { row: number; line: number }) => void) | undefined;
  /** The first rows come whole, in batches that hold no later row. The widest of them is the table's width. */
  headRows?: number;
  /** The most new input that one batch comes from: 64 KiB by default. */
  batchBytes?: number | undefined;
  /** In a table of several columns, a line of only spaces and control characters is a blank line. */
  skipSpaceLines?: boolean;
  /** At the very end, drops NUL, ETX, EOT and form feed as well as 0x1A. */
  dropNulPadding?: boolean;
  /** For text that was turned into UTF-8 with 0xFF for invalid bytes: the encoding to name in the error. */
  decodedFrom?: () => string;
  /**
   * The input starts at a line in the middle of a file, after this many rows and lines, in a table whose first
   * row has this many fields. There is then no byte-order mark to obey, no `sep=` line and no `skipLines`.
   */
  resume?: { rows?: number; lines?: number; fields?: number };
}

/** The default of `maxFields` where rows are made into strings or objects. */
export const MAX_FIELDS = 2_000_000;

export const narrowingRules: Rules<Narrowing> = { select: aSelection, countOnly: aBoolean };

/** The rules for the options that only a `Parser` has. */
export const parserRules: Rules<Omit<ParserOptions, keyof CsvReadOptions | keyof TsvReadOptions>> = {
  ragged: aBoolean,
  tags: aBoolean,
  onRow: aFunction,
  onSurplus: aFunction,
  ...narrowingRules,
  headRows: anInteger(0),
  batchBytes: anInteger(1),
  skipSpaceLines: aBoolean,
  dropNulPadding: aBoolean,
  decodedFrom: aFunction,
  resume: aResume,
};

const rowRules: Rules<RowReadOptions> = {
  fieldsPerRecord: anInteger(-1),
  strict: aBoolean,
  maxRowBytes: anInteger(1, true),
  maxFields: anInteger(1, true),
  onError: aFunction,
};

const textRules: Rules<TextReadOptions> = {
  ...rowRules,
  comment: {
    expects: "one to four characters other than line breaks",
    accepts: (value) => typeof value === "string" && /^[^\r\n]{1,4}$/u.test(value),
  },
  trimLeadingSpace: aBoolean,
  lazyQuotes: aBoolean,
  skipBlankLines: aBoolean,
  skipLines: anInteger(0),
  encoding: { expects: 'an encoding label such as "windows-1252" or "utf-16le"', accepts: isEncoding },
  onRepair: aFunction,
};

/** The rules for each format's reader options. */
export const readRules = {
  csv: {
    separator: aReadSeparator,
    quote: aQuote,
    escape: anEscape,
    ...textRules,
  } satisfies Rules<CsvReadOptions>,
  tsv: { dialect: aDialect, ...textRules } satisfies Rules<TsvReadOptions>,
  record: rowRules,
  lazyrow: rowRules,
};

/** Reader options as the kernels take them. */
export interface ReadSettings extends Syntax {
  flags: number;
  fieldsPerRow: number;
  maxFields: number;
  maxRowBytes: number;
  skipLines: number;
}

const MAX_INT = 2 ** 31 - 1;

/** Fills in the defaults of checked options. Throws a TypeError for options that contradict each other. */
export function readSettings(caller: string, format: TabularFormat, options: ParserOptions): ReadSettings {
  const { strict, comment, resume } = options;
  const isMysql = options.dialect === "mysql" || options.escape === "mysql";
  const isPostgres = options.dialect === "postgres";
  const escapeText = isMysql ? "\\" : options.escape;
  const syntax = syntaxOf(caller, format, options);
  const { separator = syntax.separator } = options;
  let escapeMark = escapeText?.charCodeAt(0) ?? syntax.escapeMark;
  if (isMysql && escapeMark === syntax.quote)
    throw contradiction(caller, [{ escape: undefined }, ` and quote must differ.`]);
  if (escapeMark === syntax.quote) escapeMark = flag.NONE;
  if (escapeText !== undefined && separatorHolds(separator, escapeText))
    throw contradiction(caller, [{ escape: undefined }, ` and separator must differ.`]);
  const isQuote = comment?.length === 1 && comment < "\x80" && comment.charCodeAt(0) === syntax.quote;
  if (isQuote || comment === syntax.separator)
    throw contradiction(caller, [{ comment: undefined }, ` must differ from the separator and the quote.`]);
  if (strict && options.lazyQuotes)
    throw contradiction(caller, [`strict and `, { lazyQuotes: undefined }, ` exclude each other.`]);

  const isText = format === "csv" || format === "tsv";
  const flags =
    (isText && (options.skipBlankLines ?? !isPostgres) ? flag.SKIP_BLANK_LINES : 0) |
    (isPostgres && options.skipBlankLines === undefined ? flag.SKIP_BLANKS_IF_WIDE : 0) |
    (options.trimLeadingSpace ? flag.TRIM_LEADING_SPACE : 0) |
    (options.lazyQuotes ? flag.LAZY_QUOTES : 0) |
    (strict ? flag.REFUSE_BARE_QUOTES : 0) |
    (options.ragged ? flag.RAGGED : 0) |
    (options.onRow ? flag.ROW_BY_ROW : 0) |
    (isMysql || syntax.escapeMark !== flag.NONE ? flag.BACKSLASH_ESCAPES : 0) |
    (isMysql ? flag.MYSQL : 0) |
    (isPostgres ? flag.POSTGRES : 0) |
    (options.tags ? flag.TAG_NULLS : 0) |
    (separator === "whitespace" ? flag.WHITESPACE : 0) |
    (isText && options.skipSpaceLines ? flag.SKIP_SPACE_LINES : 0) |
    (isText && !isPostgres ? flag.SKIP_LATER_BOMS : 0) |
    (resume ? flag.RESUMED : format === "csv" ? flag.SKIP_SEP_LINE : 0) |
    (options.separator === undefined ? flag.OBEY_SEP_LINE : 0);
  const fieldsPerRow = options.fieldsPerRecord ?? (strict ? 0 : -1);
  return {
    separator: syntax.separator,
    quote: syntax.quote,
    lf: syntax.lf,
    cr: syntax.cr,
    escapeMark,
    flags,
    fieldsPerRow: Math.min(fieldsPerRow || (resume?.fields ?? 0), MAX_INT),
    maxFields: Math.min(options.maxFields ?? MAX_INT, MAX_INT),
    maxRowBytes: Math.min(options.maxRowBytes ?? 2 ** 26, 2 ** 28),
    skipLines: resume ? 0 : Math.min(options.skipLines ?? 0, MAX_INT),
  };
}

function isEncoding(label: unknown): boolean {
  try {
    return typeof label === "string" && new TextDecoder(label).encoding !== "";
  } catch {
    // TextDecoder has no other way to ask whether it knows a label.
    return false;
  }
}
