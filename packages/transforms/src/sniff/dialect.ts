/** How a delimited text file is laid out. */
export interface Dialect {
  /** The text between fields, or `whitespace`. */
  separator: string;
  quote: string | false;
  /** A label that `TextDecoder` knows. */
  encoding: string;
  /** Physical lines of title above the header, counted after a `sep=` line. */
  skipLines: number;
  /** The fields of the header, as typed. */
  columns: string[];
}

/** What the user has already fixed. Sniffing takes it as given. */
export interface KnownDialect {
  separator?: string | undefined;
  quote?: string | false | undefined;
  escape?: string | undefined;
  comment?: string | undefined;
  encoding?: string | undefined;
  skipLines?: number | undefined;
  headerRows?: number | undefined;
  dialect?: string | undefined;
  trimLeadingSpace?: boolean | undefined;
}
