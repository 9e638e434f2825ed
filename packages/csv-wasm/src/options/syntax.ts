import { NONE } from "../../assembly/contract.js";
import { encodeUtf8 } from "../utf8.js";
import { contradiction, oneOf, type Rule } from "./check.js";

/** The formats that hold rows of text fields. */
export type TabularFormat = "csv" | "tsv" | "record" | "lazyrow";

/**
 * How TSV holds tabs and line breaks: not at all, as `\t \n \r \\`, in quotes as CSV does, or after a
 * backslash as MySQL does, or as in the text format of PostgreSQL's COPY.
 */
export type TsvDialect = "plain" | "escaped" | "quoted" | "mysql" | "postgres";

/** The bytes that give delimited text its shape. */
export interface Syntax {
  separator: string;
  quote: number;
  /** The byte that takes the meaning from the next one. */
  escapeMark: number;
  lf: number;
  cr: number;
}

interface SyntaxOptions {
  separator?: string;
  quote?: string | false;
  dialect?: TsvDialect;
}

export const aCharacter: Rule = {
  expects: "one ASCII character other than a line break",
  accepts: (value) =>
    typeof value === "string" && value.length === 1 && value < "\x80" && !"\r\n".includes(value),
};

export const anEscape: Rule = {
  expects: `${aCharacter.expects}, or "mysql"`,
  accepts: (value) => value === "mysql" || aCharacter.accepts(value),
};

/** Accepts a writer's separator. */
export const aSeparator: Rule = {
  expects: "one to eight bytes of text without a line break",
  accepts: (value) =>
    typeof value === "string" &&
    /^[^\r\n\ufeff\p{Cs}]+$/u.test(value) &&
    (value.length < 3 || encodeUtf8(value).length <= 8),
};

/** Accepts a reader's separator. */
export const aReadSeparator: Rule = {
  expects: `${aSeparator.expects}, or "whitespace"`,
  accepts: (value) => value === "whitespace" || aSeparator.accepts(value),
};

export const aQuote: Rule = {
  expects: `false or ${aCharacter.expects}`,
  accepts: (value) => value === false || aCharacter.accepts(value),
};

export const aDialect = oneOf("plain", "escaped", "quoted", "mysql", "postgres");

/** Whether a TSV `dialect`, or the `escape` of CSV, writes a null as `\N`. */
export function hasNulls(dialect: string | undefined): boolean {
  return dialect === "mysql" || dialect === "postgres";
}

export function syntaxOf(caller: string, format: TabularFormat, options: SyntaxOptions): Syntax {
  if (format === "record" || format === "lazyrow")
    return { separator: "\x1f", quote: NONE, escapeMark: NONE, lf: 0x1e, cr: NONE };
  const { dialect, separator = ",", quote = '"' } = options;
  if (format === "tsv") {
    const escapeMark = dialect === "escaped" || hasNulls(dialect) ? 0x5c : NONE;
    return { separator: "\t", quote: dialect === "quoted" ? 0x22 : NONE, escapeMark, lf: 0x0a, cr: 0x0d };
  }
  if (quote !== false && separatorHolds(separator, quote)) {
    throw contradiction(
      caller,
      `separator and quote must differ, but both ${separator === quote ? "are" : "hold"} ${JSON.stringify(quote)}.`,
    );
  }
  return {
    separator: separator === "whitespace" ? " " : separator,
    quote: quote === false ? NONE : quote.charCodeAt(0),
    escapeMark: NONE,
    lf: 0x0a,
    cr: 0x0d,
  };
}

export function separatorHolds(separator: string, character: string): boolean {
  return (separator === "whitespace" ? " \t" : separator).includes(character);
}
