import type { Format } from "@procflow/transforms";
import { wholeNumber } from "./arguments.js";
import type { FlagDefinition, FlagName } from "./flags.js";
import { conversionFlags, FORMAT_NAMES, READ_FLAGS, WRITE_FLAGS } from "./formats.js";
import type { Job } from "./job.js";

export interface CommandEntry {
  name: string;
  summary: string;
  /** An argument that comes before the file. */
  operand?: [syntax: string, help: string];
  /** The format of the input, where the command fixes it. */
  from?: Format;
  flags: readonly FlagName[];
  own?: Record<string, FlagDefinition>;
  examples: readonly string[];
  run(job: Job, operand: string): Promise<void>;
}

const FILES = ["input", "output", "quiet"] as const;

export const CONVERSIONS = FORMAT_NAMES.flatMap((from) => FORMAT_NAMES.map((to) => conversion(from, to)));

export const TOOLS: readonly CommandEntry[] = [
  {
    name: "count",
    summary: "Count the data rows",
    flags: READ_FLAGS,
    examples: ["orders.csv", "--no-header points.tsv.gz"],
    run: async (job) => (await import("./commands/count.js")).count(job),
  },
  {
    name: "select",
    summary: "Keep some columns, by name, number or range",
    operand: ["<columns>", "names, numbers from 1 and ranges, such as id,3,5-7,9-"],
    flags: [...READ_FLAGS, ...WRITE_FLAGS],
    examples: ["city,total orders.csv", "1,3- orders.csv -o short.csv", `'id,"Total, net"' orders.csv`],
    run: async (job, columns) => (await import("./commands/select.js")).select(job, columns),
  },
  {
    name: "view",
    summary: "Show the first rows as an aligned table",
    flags: READ_FLAGS,
    own: { rows: ["-n, --rows <n>", "show this many rows; 20 by default", wholeNumber(0)] },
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
  return {
    name: `${from}2${to}`,
    summary: from === to ? `Check and clean ${from}` : `Convert ${from} to ${to}`,
    from,
    flags: conversionFlags(from, to),
    examples: [`in.${from} -o out.${to}`, `--strict < in.${from}.gz > out.${to}`],
    run: async (job) => (await import("./commands/convert.js")).convert(job, to),
  };
}
