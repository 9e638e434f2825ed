// Which of the shared flags a command takes.
import type { TableFormat } from "@procflow/table/internal";
import type { FlagName } from "./flags.js";

const TEXT_IN = ["encoding", "comment", "skipLines", "trim"] as const;
const TEXT_OUT = ["quoteAll", "crlf", "bom", "escapeFormulas"] as const;

const OF_FORMAT: Record<string, { read: readonly FlagName[]; write: readonly FlagName[] }> = {
  csv: { read: ["separator", "quote", "escape", ...TEXT_IN], write: ["separator", ...TEXT_OUT] },
  tsv: { read: ["tsv", ...TEXT_IN], write: ["tsv", ...TEXT_OUT] },
  xlsx: { read: ["sheet", "skipLines"], write: [] },
  json: {
    read: ["keys", "array", "noArray", "path", "flatten", "encoding"],
    write: ["keys", "array", "header", "types", "nulls", "decimal", "dates"],
  },
};

const ANY_INPUT = ["input", "output", "quiet", "maxRowBytes", "skipBadRows", "strict"] as const;
const ANY_ROWS = ["columns", "maxFields", "skipFooter"] as const;

/** The flags of a command that reads a table in any format. */
export const READ_FLAGS: readonly FlagName[] = [
  ...ANY_INPUT,
  ...ANY_ROWS,
  ...Object.values(OF_FORMAT).flatMap(({ read }) => read),
  "from",
  "header",
  "headerRows",
];

/** The flags of a command that reads a table and writes one. */
export const VERB_FLAGS: readonly FlagName[] = [
  ...READ_FLAGS,
  ...TEXT_OUT,
  "to",
  "outputSeparator",
  "types",
  "nulls",
  "decimal",
  "dates",
  "jobs",
];

/** The flags of `<from>2<to>`. */
export function conversionFlags(source: TableFormat, target: TableFormat): FlagName[] {
  const [from, to] = [source.name, target.name];
  const flags: FlagName[] = [...ANY_INPUT];
  if (from === "json" && to === "json") flags.push("array", "path", "encoding");
  else flags.push(...ANY_ROWS, ...(OF_FORMAT[from]?.read ?? []), ...(OF_FORMAT[to]?.write ?? []));
  if (from !== "json") flags.push("headerRows", "jobs");
  if (!target.isText) flags.push("keys", "header", "types", "nulls", "decimal", "dates");
  if (from === "csv" && to === "csv") flags.push("outputSeparator");
  // Scripts pass one -d to every command.
  if (from !== "csv" && to !== "csv") flags.push("unusedSeparator");
  return flags;
}
