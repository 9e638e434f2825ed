import { type Dialect, sniff as sniffBytes } from "@procflow/transforms";
import { peek } from "../io/chunks.js";
import type { Job } from "../job.js";
import { readOptions } from "../options.js";
import { likeliestEncoding } from "../read/legacy-encoding.js";
import { refuseBinary, suspectMistake } from "../read/mistakes.js";
import { asArgument, visible } from "../report/visible.js";

const SAMPLE_BYTES = 1 << 20;

/** `sniff` */
export async function sniff(job: Job): Promise<void> {
  const { flags, source, sink, tell } = job;
  const hasHeader = flags.header !== false;
  const known = { ...readOptions(job), skipLines: flags.skipLines ?? (hasHeader ? undefined : 0) };
  const { head } = await peek(source.chunks(), (head) => head.length >= SAMPLE_BYTES);
  refuseBinary(head);
  const warning = suspectMistake(head, "csv", flags);
  if (warning) tell(warning);

  let dialect = sniffBytes(head, known);
  // The library calls all that is not Unicode windows-1252.
  if (known.encoding === undefined && !dialect.encoding.startsWith("utf-"))
    dialect = sniffBytes(head, { ...known, encoding: (await likeliestEncoding(head)) ?? "utf-8" });
  if (!hasHeader) dialect.columns = dialect.columns.map((_, index) => `column_${index + 1}`);
  await sink.print(flags.json ? [visible(JSON.stringify(dialect))] : describe(dialect).map(visible));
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
