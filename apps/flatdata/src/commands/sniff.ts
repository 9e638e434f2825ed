import { viewOf } from "@procflow/table/internal";
import { type Dialect, type Notice, sniff as sniffBytes } from "@procflow/transforms";
import { likeliestEncoding, openTable, readStart } from "@procflow/transforms/table";
import type { Command } from "../command.js";
import { readOptions } from "../input.js";
import type { Job } from "../job.js";
import { asArgument } from "../report/spelling.js";
import { visible } from "../report/visible.js";

const SAMPLE_BYTES = 1 << 20;

export const sniffCommand: Command<{ json?: boolean }> = {
  name: "sniff",
  summary: "Show the separator, quote, encoding, title and columns",
  from: "csv",
  flags: [
    "input",
    "output",
    "quiet",
    "separator",
    "quote",
    "escape",
    "encoding",
    "comment",
    "skipLines",
    "header",
  ],
  own: { json: ["--json", "print one JSON object"] },
  examples: ["export.csv", "--json export.csv"],
  run: sniff,
};

/** Its guesses are its output, so only doubts go to stderr. */
async function sniff(job: Job<{ json?: boolean }>): Promise<void> {
  const { flags } = job;
  const options = { ...readOptions(job), format: "csv" as const };
  const source = await job.openFile();
  const start = await readStart(viewOf(source), SAMPLE_BYTES);

  const hasHeader = flags.header !== false;
  const { separator, quote, comment } = options;
  const known = {
    separator,
    quote,
    escape: flags.escape,
    comment,
    skipLines: flags.skipLines ?? (hasHeader ? undefined : 0),
  };
  const named = flags.encoding === "auto" ? undefined : flags.encoding;
  let dialect = sniffBytes(start, { ...known, encoding: named });
  // The library calls all that is not Unicode windows-1252.
  if (named === undefined && !dialect.encoding.startsWith("utf-"))
    dialect = sniffBytes(start, { ...known, encoding: (await likeliestEncoding(start)) ?? "utf-8" });

  const onNotice = (notice: Notice) => notice.kind === "doubt" && job.notices.hear(notice, source.name);
  const reading = { ...options, encoding: dialect.encoding, names: false, keepApostrophes: false, onNotice };
  await openTable({ name: source.name, bytes: [start] }, reading).then(
    (table) => table.close(),
    // A header that cannot be read is a reason to look at the dialect.
    (error) => (error?.code === "wrong-format" ? Promise.reject(error) : undefined),
  );

  if (!hasHeader) dialect.columns = dialect.columns.map((_, index) => `column_${index + 1}`);
  await job.print(flags.json ? [visible(JSON.stringify(dialect))] : describe(dialect).map(visible));
}

function describe({ separator, quote, encoding, skipLines, columns }: Dialect): string[] {
  return [
    `separator  ${asArgument(separator)}`,
    `quote      ${quote === false ? "none" : asArgument(quote)}`,
    `encoding   ${encoding}`,
    `skipLines  ${skipLines}`,
    `columns    ${columns.length}`,
    ...columns.map((name, index) => `${String(index + 1).padStart(9)}  ${name}`),
  ];
}
