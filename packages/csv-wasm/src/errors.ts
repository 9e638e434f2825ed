import { type Spell, type Wording, word } from "./wording.js";

/** The kinds of bad input. */
export type ParseErrorCode =
  | "unclosed-quote"
  | "stray-quote"
  | "bare-quote"
  | "field-count"
  | "invalid-utf8"
  | "invalid-encoding"
  | "row-too-long"
  | "truncated"
  | "invalid-lazyrow"
  | "invalid-json"
  | "invalid-path"
  | "unknown-key"
  | "not-a-row"
  | "invalid-value"
  | "too-many-fields"
  | "wrong-format"
  | "schema";

/** The kinds of data that a format cannot hold. */
export type WriteErrorCode =
  "unwritable-field" | "empty-row" | "unknown-key" | "invalid-text" | "invalid-item";

interface Details<Code> {
  code: Code;
  problem: string;
  advice: Wording;
  row: number;
  field?: number | undefined;
  cause?: unknown;
}

/** What a reader may learn of a fault after the parser has reported it. */
interface Circumstances {
  file?: string | undefined;
  column?: string | undefined;
  /** Gives the row's fields. It is called only if they are asked for. */
  values?: (() => string[] | undefined) | undefined;
}

type ParseDetails = Details<ParseErrorCode> & Circumstances & { line: number };

/** Bad input. The message has the problem, its place and the way out. */
export class ParseError extends Error {
  override readonly name = "ParseError";
  readonly code: ParseErrorCode;
  /** The message without the place and the advice. */
  readonly problem: string;
  /** The way out, for a program that has flags or controls in place of options. */
  declare readonly advice: Wording;
  /** Counted from 1. A header is a row; blank lines, comments and skipped lines are not. */
  readonly row: number;
  /** The line of the text, counted from 1. In record and lazyrow, the same as `row`. */
  readonly line: number;
  /** Counted from 1. A JSON value counts as one field. */
  readonly field: number;
  /** The name of the input, where the reader knows it. */
  declare readonly file?: string;
  /** The name of the column at fault, where the reader knows a header and the fault lies in one of its fields. */
  declare readonly column?: string;
  readonly #details: ParseDetails;
  #values: string[] | undefined;

  constructor(details: ParseDetails) {
    const { code, problem, advice, row, line, field, cause, file, column } = details;
    // Handlers tell the kinds apart by their words, and look for "field" before "UTF-8".
    const unit = code === "invalid-utf8" || code === "invalid-encoding" ? "column" : "field";
    super(
      `${file === undefined ? "" : `${file}: `}${problem} at row ${row}, line ${line}${field === undefined ? "" : `, ${unit} ${field}`}. ${word(advice)}`,
      cause === undefined ? {} : { cause },
    );
    this.code = code;
    this.problem = problem;
    this.row = row;
    this.line = line;
    this.field = field ?? 1;
    if (file !== undefined) this.file = file;
    if (column !== undefined) this.column = column;
    // Bun and Safari give every error a `column` of their own, which is a place in the program.
    else Reflect.deleteProperty(this, "column");
    this.#details = details;
    keepAdvice(this, advice);
  }

  /** Whether the fault lies in one field. If not, `field` is 1. */
  get hasField(): boolean {
    return this.#details.field !== undefined;
  }

  /** The fields of the bad row, so that it can be saved. Undefined for JSON, and for a fault that is not one row's. */
  get values(): string[] | undefined {
    this.#values ??= this.#details.values?.();
    return this.#values;
  }

  /** The same fault with more details, and a message that has them. A detail that is undefined stays as it was. */
  with(more: Circumstances & { advice?: Wording | undefined; field?: number | undefined }): ParseError {
    const changes = Object.entries(more).filter(([, value]) => value !== undefined);
    if (changes.length === 0) return this;
    return new ParseError(Object.assign({}, this.#details, Object.fromEntries(changes)));
  }

  /** Makes one text of advice or a notice. `spell` writes each option; by default as in JavaScript. */
  static word(wording: Wording, spell?: Spell): string {
    return word(wording, spell);
  }
}

/** A row that the output format cannot hold. The message has the problem, its place and the way out. */
export class WriteError extends Error {
  override readonly name = "WriteError";
  readonly code: WriteErrorCode;
  /** The message without the place and the advice. */
  readonly problem: string;
  /** The way out, for a program that has flags or controls in place of options. */
  declare readonly advice: Wording;
  /** The row of the output, counted from 1. A header is a row. */
  readonly row: number;
  /** Counted from 1. */
  readonly field: number;

  constructor({ code, problem, advice, row, field = 1, cause }: Details<WriteErrorCode>) {
    super(`${problem} at row ${row}, field ${field}. ${word(advice)}`, cause === undefined ? {} : { cause });
    this.code = code;
    this.problem = problem;
    this.row = row;
    this.field = field;
    keepAdvice(this, advice);
  }
}

/** Not enumerable, as the message says it already wherever the error is printed. */
function keepAdvice(error: Error, value: Wording): void {
  Object.defineProperty(error, "advice", { value, writable: true, configurable: true });
}

/** The first place at which data was mended in a way that the options allow. Each kind is told once. */
export interface Repair {
  kind: "stray-quote" | "escaped-break" | "blank-line";
  row: number;
  /** Known for repairs made while reading. */
  line?: number;
  field: number;
}
