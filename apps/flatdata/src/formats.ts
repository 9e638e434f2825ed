import type { Format } from "@procflow/transforms";
import { FORMAT_NAMES } from "@procflow/transforms/table";
import type { FlagName } from "./flags.js";

export { FORMAT_NAMES };

interface FormatEntry {
  summary: string;
  readFlags: readonly FlagName[];
  writeFlags: readonly FlagName[];
}

const TEXT_IN = ["encoding", "comment", "skipLines", "trim"] as const;
const TEXT_OUT = ["quoteAll", "crlf", "bom", "escapeFormulas"] as const;

/** Each pair of these is a conversion, which takes the read flags of one and the write flags of the other. */
export const FORMATS: Record<Format, FormatEntry> = {
  csv: {
    summary: "comma-separated, or with any other separator",
    readFlags: ["separator", "quote", "escape", ...TEXT_IN],
    writeFlags: ["separator", ...TEXT_OUT],
  },
  tsv: {
    summary: "tab-separated",
    readFlags: ["tsv", ...TEXT_IN],
    writeFlags: ["tsv", ...TEXT_OUT],
  },
  json: {
    summary: "JSON Lines, or one array",
    readFlags: ["keys", "array", "noArray", "path", "flatten", "encoding"],
    writeFlags: ["keys", "array", "header", "types", "nulls", "decimal"],
  },
  record: {
    summary: "0x1F between fields and 0x1E after rows; splits safely",
    readFlags: [],
    writeFlags: [],
  },
  lazyrow: {
    summary: "binary, with the length of each field; holds any text",
    readFlags: [],
    writeFlags: [],
  },
};

const ANY_INPUT = ["input", "output", "quiet", "maxRowBytes", "skipBadRows", "strict"] as const;
const ANY_ROWS = ["columns", "maxFields", "skipFooter"] as const;

/** The flags of a command that reads a table in any format. */
export const READ_FLAGS: readonly FlagName[] = [
  ...ANY_INPUT,
  ...ANY_ROWS,
  ...FORMAT_NAMES.flatMap((format) => FORMATS[format].readFlags),
  "from",
  "header",
  "headerRows",
];

/** What such a command adds if it writes a table. */
export const WRITE_FLAGS: readonly FlagName[] = [...TEXT_OUT, "to", "outputSeparator", "decimal"];

/** The flags of `<from>2<to>`. */
export function conversionFlags(from: Format, to: Format): FlagName[] {
  const flags: FlagName[] = [...ANY_INPUT];
  if (from === "json" && to === "json") flags.push("array", "path", "encoding");
  else flags.push(...ANY_ROWS, ...FORMATS[from].readFlags, ...FORMATS[to].writeFlags);
  if (from !== "json") flags.push("headerRows", "jobs");
  if (from === "csv" && to === "csv") flags.push("outputSeparator");
  // Scripts pass one -d to every command.
  if (from !== "csv" && to !== "csv") flags.push("unusedSeparator");
  return flags;
}
