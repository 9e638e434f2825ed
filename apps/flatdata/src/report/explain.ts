import { getSystemErrorMap } from "node:util";
import { formatNamed, TableError, WRITE_OPTIONS } from "@procflow/table/internal";
import { ParseError, WriteError } from "@procflow/transforms";
import { likeliestEncoding } from "@procflow/transforms/table";
import type { Job } from "../job.js";
import { ReadFailure, UsageError } from "./errors.js";
import { aboutFile, placeOf } from "./notices.js";
import { describePlace, withFlags } from "./spelling.js";

/** Rewords a failure as one line, with the file, the place, and a way out in terms of flags. */
export async function explain(error: unknown, job: Job): Promise<unknown> {
  const { flags, file: source } = job;
  const inFile = (text: string, file = source?.name) => new Error(aboutFile(text, file));
  if (error instanceof ParseError) {
    const format = job.format?.name ?? job.formatOf();
    const place = error.code === "wrong-format" ? "" : ` at ${placeOf(error, format)}`;
    const advice = await adviseReading(error, format, job);
    const isTold = job.notices.hasTold(advice, error.file ?? source?.name);
    return inFile(`${error.problem}${place}. ${isTold ? "See the advice above." : advice}`, error.file);
  }
  if (error instanceof WriteError)
    return inFile(`${error.problem} at ${describePlace(error)}. ${adviseWriting(error)}`);
  if (error instanceof TableError) {
    const text = withFlags(error.wording);
    if (error.code === "unknown-column" || error.code === "bad-step") return new UsageError(text);
    return error.code === "cannot-write" || error.code === "temporary-file"
      ? new Error(text)
      : inFile(text, error.file);
  }
  const unreadable = job.fileThatFailed(error);
  if (unreadable) return systemFailure(error, "read", unreadable.name ?? "stdin");
  if (error instanceof ReadFailure) return systemFailure(error.cause, "read", error.path ?? "stdin");
  return systemFailure(error, "write", flags.output ?? "stdout");
}

function systemFailure(error: unknown, verb: "read" | "write", file: string): unknown {
  const { code, errno, syscall, advice } = error as NodeJS.ErrnoException & { advice?: string };
  if (!syscall || !errno) return error;
  const isFolder = verb === "write" && code === "ENOENT";
  const reason = isFolder ? "its folder does not exist" : (getSystemErrorMap().get(errno)?.[1] ?? code);
  return new Error(`Cannot ${verb} ${file}: ${reason} (${code}).${advice ? ` ${advice}.` : ""}`, {
    cause: error,
  });
}

/** The library's advice, but where it does not fit a command line or flatdata knows more. */
async function adviseReading(error: ParseError, format: string | undefined, job: Job): Promise<string> {
  const { flags } = job;
  const names = (option: string) =>
    typeof error.advice !== "string" && error.advice.some((part) => option in Object(part));
  if (error.code === "invalid-utf8" && formatNamed(format ?? "csv").hasLines) return adviseEncoding(job);
  if (error.code === "field-count" && names("fieldsPerRecord")) {
    const separator = format === "csv" ? " check the separator (-d)," : "";
    return `Mend the row,${separator} or ${flags.columns ? "change --columns" : "leave out --strict"}.`;
  }
  if (
    (error.code === "stray-quote" || error.code === "bare-quote") &&
    (names("lazyQuotes") || names("strict"))
  )
    return "Mend the field, or leave out --strict to keep the quote as text.";
  if (error.code === "unknown-key" && error.row > 1 && !flags.keys)
    return "List every key with --keys, or read from a file, in which all keys are found.";
  return withFlags(error.advice);
}

async function adviseEncoding({ flags, file: source }: Job): Promise<string> {
  const label = flags.encoding === "auto" || !source ? undefined : await likeliestEncoding(source.latest);
  if (label !== undefined) return `Try --encoding ${label}, the likeliest one.`;
  return "The rest of the text is UTF-8, so the file is damaged or mixes encodings. Mend it, name an --encoding, or use --skip-bad-rows.";
}

function adviseWriting(error: WriteError): string {
  if (error.code === "invalid-text") return "Mend the \\u escape in the JSON.";
  return withFlags(error.advice, WRITE_OPTIONS);
}
