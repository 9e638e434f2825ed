import { type Batch, type ConvertOptions, Parser, type TabularFormat } from "@procflow/transforms";
import { type Chunks, peek } from "../io/chunks.js";
import type { Job } from "../job.js";
import { readOptions, tabularForm } from "../options.js";
import { guessDialect } from "./dialect.js";
import { suspectMistake } from "./mistakes.js";
import { readText } from "./text.js";

/** An input of any format, ready for a parser. */
export interface Table {
  format: TabularFormat;
  chunks: Chunks;
  /** The reader's options: the flags, and the guesses for what they leave open. */
  options: ConvertOptions;
  /** Whether the first row is names: as the caller said, and always for JSON objects. */
  hasHeader: boolean;
  /** The first row, where it has been seen already. */
  header?: string[];
}

/** With `hasHeader`, a title above the header is skipped. Otherwise it stays, as rows like any other. */
export async function openTable(job: Job, hasHeader: boolean): Promise<Table> {
  const { from, flags, source, tell } = job;
  const format = tabularForm(from);
  const options = readOptions(job);
  if (from === "json") {
    const { chunks, hasKeys } = await (await import("./json.js")).readJsonRows(job);
    return { format, options, chunks, hasHeader: hasHeader || hasKeys };
  }
  if (from === "lazyrow") return { format, options, hasHeader, chunks: source.chunks() };

  const { head, chunks } = await peek(from === "record" ? source.chunks() : await readText(job), () => true);
  const warning = suspectMistake(head, from, flags);
  if (warning) tell(warning);
  if (from === "record" || flags.strict) return { format, options, hasHeader, chunks };

  const known = {
    ...options,
    ...(from === "tsv" && ({ separator: "\t", quote: flags.tsv === "quoted" && '"' } as const)),
    skipLines: flags.skipLines ?? (hasHeader ? undefined : 0),
  };
  const guessed = await guessDialect(chunks, known, tell);
  const { separator, quote, encoding, skipLines, columns } = guessed.dialect;
  return {
    format,
    hasHeader,
    chunks: guessed.chunks,
    options: { ...options, encoding, skipLines, ...(from === "csv" && { separator, quote }) },
    header: columns,
  };
}

/** Parses a table. `visit` sees each batch, and stops the reading by returning false. */
export async function forEachBatch(table: Table, visit: (batch: Batch) => boolean): Promise<void> {
  const parser = new Parser(table.format, table.options);
  for await (const chunk of table.chunks) {
    for (const batch of parser.push(chunk)) if (!visit(batch)) return;
  }
  for (const batch of parser.end()) if (!visit(batch)) return;
}
