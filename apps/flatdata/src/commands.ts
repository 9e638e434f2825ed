import type { Format } from "@procflow/transforms";
import type { FlagName } from "./flags.js";
import { FORMAT_NAMES, FORMATS } from "./formats.js";
import type { Job } from "./job.js";

export interface CommandEntry {
  name: string;
  summary: string;
  /** An argument that comes before the file. */
  operand?: [syntax: string, help: string];
  /** The format of the input, where the command fixes it. */
  from?: Format;
  flags: readonly FlagName[];
  examples: readonly string[];
  run(job: Job, operand: string): Promise<void>;
}

const FILES = ["input", "output", "quiet"] as const;
const CHECKS = ["columns", "maxRowBytes", "strict"] as const;
const ANY_TABLE = [
  ...FILES,
  ...CHECKS,
  ...FORMAT_NAMES.flatMap((format) => FORMATS[format].readFlags),
  "from",
  "header",
] as const;

export const CONVERSIONS = FORMAT_NAMES.flatMap((from) => FORMAT_NAMES.map((to) => conversion(from, to)));

export const TOOLS: readonly CommandEntry[] = [
  {
    name: "count",
    summary: "Count the data rows",
    flags: ANY_TABLE,
    examples: ["orders.csv", "--no-header points.tsv.gz"],
    run: async (job) => (await import("./commands/count.js")).count(job),
  },
  {
    name: "select",
    summary: "Keep some columns, by name, number or range",
    operand: ["<columns>", "names, numbers from 1 and ranges, such as id,3,5-7,9-"],
    flags: [...ANY_TABLE, ...FORMATS.csv.writeFlags, "outputSeparator"],
    examples: ["city,total orders.csv", "1,3- orders.csv -o short.csv", `'id,"Total, net"' orders.csv`],
    run: async (job, columns) => (await import("./commands/select.js")).select(job, columns),
  },
  {
    name: "view",
    summary: "Show the first rows as an aligned table",
    flags: [...ANY_TABLE, "rows"],
    examples: ["orders.csv", "-n 500 orders.csv | less -S"],
    run: async (job) => (await import("./commands/view.js")).view(job),
  },
  {
    name: "sniff",
    summary: "Show the separator, quote, encoding, title and columns",
    from: "csv",
    flags: [...FILES, "separator", "quote", "escape", "encoding", "comment", "skipLines", "header", "json"],
    examples: ["export.csv", "--json export.csv"],
    run: async (job) => (await import("./commands/sniff.js")).sniff(job),
  },
];

function conversion(from: Format, to: Format): CommandEntry {
  const flags: FlagName[] = [...FILES, ...CHECKS, ...FORMATS[from].readFlags, ...FORMATS[to].writeFlags];
  if (from === "csv" && to === "csv") flags.push("outputSeparator");
  const needsRows: FlagName[] = from === "json" && to === "json" ? ["keys", "columns", "noArray"] : [];
  return {
    name: `${from}2${to}`,
    summary: from === to ? `Check and clean ${from}` : `Convert ${from} to ${to}`,
    from,
    flags: flags.filter((flag) => !needsRows.includes(flag)),
    examples: [`in.${from} -o out.${to}`, `--strict < in.${from}.gz > out.${to}`],
    run: async (job) => (await import("./commands/convert.js")).convert(job, to),
  };
}
