import type { ParserOptions } from "../options/reader.js";
import type { TabularFormat } from "../options/syntax.js";
import type { Batch } from "./batch.js";

/** A row that a parser refused. Its fields are worked out only if they are asked for. */
export class BadRow {
  /** The row as it was typed, once it has ended. */
  bytes: Uint8Array | undefined = undefined;

  constructor(
    private readonly format: TabularFormat,
    private readonly options: ParserOptions,
    private readonly separator: string,
    private readonly openParser: (options: ParserOptions) => { end(text: string): Iterable<Batch> },
  ) {}

  /** Reads the row again with every check off. Invalid bytes become U+FFFD. */
  fields(): string[] | undefined {
    const { bytes, format, separator } = this;
    if (!bytes) return undefined;
    const { quote, escape: escapeMark, dialect, trimLeadingSpace } = this.options;
    const lenient = { trimLeadingSpace, lazyQuotes: true, skipBlankLines: false };
    const syntaxes: Partial<Record<TabularFormat, ParserOptions>> = {
      csv: { ...lenient, separator, quote, escape: escapeMark },
      tsv: { ...lenient, dialect },
    };
    const syntax = syntaxes[format];
    let text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
    // A field that opens on a further line makes a quote that is still open count as text.
    if (syntax) text += `\n${quote || '"'}x`;
    for (const batch of this.openParser({ ...syntax, maxRowBytes: Infinity, resume: {}, onError() {} }).end(
      text,
    ))
      return batch.toRows()[0];
    return undefined;
  }
}
