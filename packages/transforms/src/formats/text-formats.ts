import type { ParserOptions, TabularFormat } from "@procflow/csv-wasm";
import { jsonInputRules } from "@procflow/csv-wasm/json";
import { aBoolean, oneOf, type Rule, readRules } from "@procflow/csv-wasm/options";
import { opensJson, opensLazyRow, opensRecord, START_BYTES } from "./recognise.js";

/** The formats of a table. */
export type Format = TabularFormat | "json";

/** A format or a compression, as far as a file's name can show it. */
export interface NamedFormat {
  readonly name: string;
  /** In lower case and without their dots. The first is the usual one. */
  readonly extensions: readonly string[];
}

/** All that is special to a format that is read as a stream, from its first byte to its last. */
export interface TextFormat extends NamedFormat {
  readonly name: Format;
  /** The values of Content-Type that stand for it. */
  readonly mediaTypes: readonly string[];
  /** Whether other programs write it with separators and lines, in dialects that are sniffed and doubted. */
  readonly isDelimited: boolean;
  /** For a delimited format whose separator and quote are not the user's to choose: what they are. */
  fixedSyntax?(options: ParserOptions): { separator: string; quote: string | false };
  /** Whether it holds bytes that are not text. */
  readonly isBinary?: boolean;
  /** Whether its first bytes can be anything, and so may spell the signature of another kind of file. */
  readonly startsFreely: boolean;
  /** The options of its parser. */
  readonly readRules: Readonly<Record<string, Rule>>;
  /**
   * Whether the start of an input shows this format. Undefined while more bytes could change the answer, which
   * they cannot once it is `final`. Delimited text is what remains when no other format shows.
   */
  opens?(start: Uint8Array, final: boolean): boolean | undefined;
}

/** Every format that this package reads and writes, by its name. */
export const FORMATS: Readonly<Record<Format, TextFormat>> = {
  csv: {
    name: "csv",
    extensions: ["csv"],
    mediaTypes: ["text/csv"],
    isDelimited: true,
    startsFreely: false,
    readRules: readRules.csv,
  },
  tsv: {
    name: "tsv",
    extensions: ["tsv"],
    mediaTypes: ["text/tab-separated-values"],
    isDelimited: true,
    startsFreely: false,
    fixedSyntax: ({ dialect }) => ({ separator: "\t", quote: dialect === "quoted" && '"' }),
    readRules: readRules.tsv,
  },
  json: {
    name: "json",
    extensions: ["json", "jsonl", "ndjson"],
    mediaTypes: ["application/json", "application/jsonl", "application/x-ndjson"],
    isDelimited: false,
    startsFreely: false,
    readRules: { ...jsonInputRules, flatten: aBoolean },
    opens: opensJson,
  },
  record: {
    name: "record",
    extensions: ["record"],
    mediaTypes: [],
    isDelimited: false,
    startsFreely: true,
    readRules: readRules.record,
    opens: opensRecord,
  },
  lazyrow: {
    name: "lazyrow",
    extensions: ["lazyrow"],
    mediaTypes: [],
    isDelimited: false,
    startsFreely: true,
    isBinary: true,
    readRules: readRules.lazyrow,
    opens: opensLazyRow,
  },
};

/** The same formats as a list. */
export const TEXT_FORMATS: readonly TextFormat[] = Object.values(FORMATS);

/** Every format. */
export const FORMAT_NAMES: readonly Format[] = TEXT_FORMATS.map(({ name }) => name);

export const aFormat = oneOf(...FORMAT_NAMES);

/** Ends each row of the record format. */
export const RECORD_SEPARATOR = "\x1e";

/** Stands between the fields of the record format. */
export const FIELD_SEPARATOR = "\x1f";

/** The strictest test comes first, as the lengths in a lazyrow can look like any text. */
const RECOGNISED = [FORMATS.lazyrow, FORMATS.json, FORMATS.record];

/** The format that an input's start shows, and csv for any delimited text. Undefined while it could change. */
export function formatOfContent(start: Uint8Array, ended: boolean): Format | undefined {
  const final = ended || start.length >= START_BYTES;
  for (const { name, opens } of RECOGNISED) {
    const matches = opens?.(start, final);
    if (matches !== false) return matches && name;
  }
  return "csv";
}
