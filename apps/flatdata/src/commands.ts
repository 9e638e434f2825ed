import type { Format } from "@procflow/transforms";
import type { CommandEntry } from "./command-entry.js";
import { conversionFlags, FORMAT_NAMES, FORMATS, READ_FLAGS } from "./formats.js";
import { VERBS } from "./verbs/list.js";

const FILES = ["input", "output", "quiet"] as const;

export const CONVERSIONS = FORMAT_NAMES.flatMap((from) => FORMAT_NAMES.map((to) => conversion(from, to)));

export const TOOLS: readonly CommandEntry[] = [
  ...VERBS,
  {
    name: "count",
    summary: "Count the data rows",
    flags: [...READ_FLAGS, "jobs"],
    examples: ["orders.csv", "--no-header points.tsv.gz"],
    run: async (job) => (await import("./commands/count.js")).count(job),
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
    notes: [from, ...(from === to ? [] : [to])].map((format) => `${format}: ${FORMATS[format].summary}`),
    examples: [`in.${from} -o out.${to}`, `--strict < in.${from}.gz > out.${to}`],
    run: async (job) => (await import("./commands/convert.js")).convert(job, to),
  };
}
