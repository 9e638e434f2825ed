import type { Format } from "@procflow/transforms";
import type { Settings } from "../messages.js";

/** The control of one option. It bears the option's name, because the reader's advice uses that. */
export type Control = {
  name: keyof Settings;
  /** The formats that take it; all by default. */
  formats?: Format[];
  /** Whether it waits behind "More options". */
  isRare?: boolean;
} & (
  | {
      /** Each value with its name. The first is the default. */
      choices: [unknown, string][];
    }
  | { least: number; usual?: number }
  | { parse(text: string): unknown }
);

const TEXT: Format[] = ["csv", "tsv"];
const TABULAR: Format[] = [...TEXT, "record", "lazyrow"];
const ENCODINGS =
  "utf-8 utf-16le utf-16be windows-1250 windows-1251 windows-1252 shift_jis gb18030 big5 euc-kr";

const plainly = (...values: unknown[]) => values.map((value): [unknown, string] => [value, String(value)]);
const asTyped = (text: string) => text;

export const controls: Control[] = [
  {
    name: "format",
    choices: [
      ["csv", "CSV"],
      ["tsv", "TSV"],
      ["json", "JSON"],
      ["record", "Record"],
      ["lazyrow", "Lazyrow"],
    ],
  },
  {
    name: "separator",
    formats: ["csv"],
    choices: [
      [",", "comma"],
      [";", "semicolon"],
      ["\t", "tab"],
      ["|", "pipe"],
      [" ", "space"],
      [":", "colon"],
      ...plainly("whitespace", "||"),
    ],
  },
  {
    name: "quote",
    formats: ["csv"],
    choices: [
      ['"', "double"],
      ["'", "single"],
      [false, "false"],
    ],
  },
  { name: "dialect", formats: ["tsv"], choices: plainly("plain", "escaped", "quoted", "mysql", "postgres") },
  { name: "encoding", formats: [...TEXT, "json"], choices: plainly(...ENCODINGS.split(" ")) },
  { name: "skipLines", formats: TEXT, least: 0, usual: 0 },
  { name: "header", formats: TABULAR, choices: plainly(true, false) },
  { name: "array", formats: ["json"], choices: [[undefined, "detected"], ...plainly(true, false)] },
  { name: "path", formats: ["json"], parse: asTyped },
  { name: "flatten", formats: ["json"], choices: plainly(false, true) },
  {
    name: "onError",
    choices: [
      ["stop", "stop"],
      ["skip", "skip the row"],
    ],
  },
  { name: "headerRows", formats: TABULAR, isRare: true, least: 1, usual: 1 },
  { name: "skipFooter", isRare: true, least: 0, usual: 0 },
  { name: "lazyQuotes", formats: TEXT, isRare: true, choices: plainly(false, true) },
  { name: "trimLeadingSpace", formats: TEXT, isRare: true, choices: plainly(false, true) },
  { name: "escape", formats: ["csv"], isRare: true, parse: asTyped },
  { name: "comment", formats: TEXT, isRare: true, parse: asTyped },
  { name: "columns", isRare: true, parse: (text) => text.split(",") },
  { name: "maxRowBytes", isRare: true, least: 1 },
  { name: "maxFields", isRare: true, least: 1 },
];
