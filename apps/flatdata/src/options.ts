import {
  type ConvertOptions,
  createConverter,
  type Format,
  type Repair,
  type TabularFormat,
} from "@procflow/transforms";
import type { Job } from "./job.js";
import { suggestEscape } from "./read/mistakes.js";
import { UsageError } from "./report/errors.js";
import { describeRepair } from "./report/repairs.js";

/** The format in which an input reaches the parser. */
export function tabularForm(from: Format): TabularFormat {
  return from === "json" ? "lazyrow" : from;
}

/** The flags as the options of the input's reader. Throws a `UsageError` if they contradict each other. */
export function readOptions(job: Job): ConvertOptions {
  const { from, flags } = job;
  const { strict, maxRowBytes, comment, skipLines, separator, quote } = flags;
  if (strict && flags.encoding === "auto")
    throw new UsageError("--strict guesses nothing, so --encoding must name the encoding.");
  const options: ConvertOptions = { strict, maxRowBytes, fieldsPerRecord: flags.columns };
  if (from === "csv" || from === "tsv") {
    Object.assign(options, {
      ...(from === "csv" ? { separator, quote, escape: flags.escape } : { dialect: flags.tsv }),
      encoding: flags.encoding === "auto" ? undefined : flags.encoding,
      comment,
      skipLines,
      trimLeadingSpace: flags.trim,
      lazyQuotes: !strict,
      ...repairs(job),
    });
  }
  check(from, "lazyrow", options);
  return options;
}

/** The flags as the options of the writer of `to`. Throws a `UsageError` if they contradict each other. */
export function writeOptions(job: Job, to: Format, separator: string | undefined): ConvertOptions {
  const { from, flags } = job;
  const { crlf = false, bom, escapeFormulas } = flags;
  let options: ConvertOptions = {};
  if (to === "json") options = { array: flags.array, columns: flags.keys };
  if (to === "tsv") options = { crlf, bom, escapeFormulas, dialect: flags.tsv, ...repairs(job) };
  if (to === "csv") {
    options = { crlf, bom, escapeFormulas, quotedFields: flags.quoteAll, sniffable: true };
    options[from === "csv" ? "outputSeparator" : "separator"] = separator;
  }
  check(from, to, { ...options, fieldsPerRecord: flags.columns });
  return options;
}

function repairs({ from, flags, source, tell }: Job): ConvertOptions {
  const onRepair = (repair: Repair) => {
    const advice = repair.kind === "stray-quote" ? suggestEscape(source.latest, from, flags) : "";
    tell(describeRepair(repair) + advice);
  };
  return flags.strict ? {} : { onRepair };
}

const AS_FLAG: Record<string, string> = {
  escapeFormulas: "--escape-formulas",
  fieldsPerRecord: "--columns",
  columns: "--keys",
  comment: "--comment",
  escape: "--escape",
};

/** The library knows which options go together. Asking it first spares the user a wait for input. */
function check(from: Format, to: Format, options: ConvertOptions): void {
  try {
    createConverter(tabularForm(from), to, options).close();
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    const problem = error.message
      .replace(/^(convert\(.*?\)|The \w+ (reader|writer)): /, "")
      .replace(/\w+/g, (word) => (Object.hasOwn(AS_FLAG, word) ? (AS_FLAG[word] as string) : word));
    throw new UsageError(problem.replace(/^separator/, "The separator"));
  }
}
