import { NONE } from "../../assembly/contract.js";
import { oneOf, type Rule } from "./check.js";

/** The formats that hold rows of text fields. */
export type TabularFormat = "csv" | "tsv" | "record" | "lazyrow";

/** How TSV holds tabs and line breaks: not at all, as `\t \n \r \\`, or in quotes as CSV does. */
export type TsvDialect = "plain" | "escaped" | "quoted";

/** The bytes that give delimited text its shape. */
export interface Syntax {
  separator: number;
  quote: number;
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

export const aQuote: Rule = {
  expects: `false or ${aCharacter.expects}`,
  accepts: (value) => value === false || aCharacter.accepts(value),
};

export const aDialect = oneOf("plain", "escaped", "quoted");

export function syntaxOf(caller: string, format: TabularFormat, options: SyntaxOptions): Syntax {
  if (format === "record" || format === "lazyrow")
    return { separator: 0x1f, quote: NONE, lf: 0x1e, cr: NONE };
  if (format === "tsv")
    return { separator: 0x09, quote: options.dialect === "quoted" ? 0x22 : NONE, lf: 0x0a, cr: 0x0d };
  const { separator = ",", quote = '"' } = options;
  if (separator === quote) {
    throw new TypeError(`${caller}: separator and quote must differ, but both are ${JSON.stringify(quote)}.`);
  }
  return {
    separator: separator.charCodeAt(0),
    quote: quote === false ? NONE : quote.charCodeAt(0),
    lf: 0x0a,
    cr: 0x0d,
  };
}
