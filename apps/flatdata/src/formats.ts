import type { Format } from "@procflow/transforms";
import type { FlagName } from "./flags.js";

interface FormatEntry {
  summary: string;
  /** File names that mean this format to the commands that take any. */
  extension: RegExp;
  readFlags: readonly FlagName[];
  writeFlags: readonly FlagName[];
}

const TEXT_IN = ["encoding", "comment", "skipLines", "trim"] as const;
const TEXT_OUT = ["crlf", "bom", "escapeFormulas"] as const;

/** Each pair of these is a conversion, which takes the read flags of one and the write flags of the other. */
export const FORMATS: Record<Format, FormatEntry> = {
  csv: {
    summary: "comma-separated, or with any other separator",
    extension: /\.csv$/,
    readFlags: ["separator", "quote", "escape", ...TEXT_IN],
    writeFlags: ["separator", "quoteAll", ...TEXT_OUT],
  },
  tsv: {
    summary: "tab-separated",
    extension: /\.tsv$/,
    readFlags: ["tsv", ...TEXT_IN],
    writeFlags: ["tsv", ...TEXT_OUT],
  },
  json: {
    summary: "JSON Lines, or one array",
    extension: /\.(json|jsonl|ndjson)$/,
    readFlags: ["keys", "array", "noArray", "encoding"],
    writeFlags: ["keys", "array"],
  },
  record: {
    summary: "0x1F between fields and 0x1E after rows; splits safely",
    extension: /\.record$/,
    readFlags: [],
    writeFlags: [],
  },
  lazyrow: {
    summary: "binary, with the length of each field; holds any text",
    extension: /\.lazyrow$/,
    readFlags: [],
    writeFlags: [],
  },
};

export const FORMAT_NAMES = Object.keys(FORMATS) as Format[];

/** The format that a file's name shows, and CSV where it shows none. */
export function formatOfName(file = ""): Format {
  const name = file.toLowerCase().replace(/\.gz$/, "");
  return FORMAT_NAMES.find((format) => FORMATS[format].extension.test(name)) ?? "csv";
}
