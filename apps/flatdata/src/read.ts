import type { Format, ParseError } from "@procflow/transforms";
import { type OpenTable, openTable, refuseContradictions } from "@procflow/transforms/table";
import type { Flags } from "./flags.js";
import type { Source } from "./io/source.js";
import { UsageError } from "./report/errors.js";
import type { Notices } from "./report/notices.js";
import { asUsageError } from "./report/spelling.js";

type TableOptions = NonNullable<Parameters<typeof openTable>[1]>;

/** An open table, with the file that it comes from. */
export interface FileTable extends OpenTable {
  /** Undefined for stdin. */
  readonly path: string | undefined;
  /** The length of a regular file, which alone can be opened again. */
  readonly size: number | undefined;
  readonly source: Source;
  /** With --skip-bad-rows, what hears of each row that is left out. */
  readonly onError: ((error: ParseError) => void) | undefined;
}

/** What a command needs of a table, beyond what the flags say. */
export interface OpenRequest extends Pick<TableOptions, "fit" | "names" | "maxFields" | "onLateKey"> {
  /** Which of the job's files; the first by default. */
  file?: number;
  /** With false no row is taken for a header, unless --header-rows says so. */
  header?: boolean;
  /** For the first of two passes: bad rows are left out as usual, but not told of. */
  silent?: boolean;
  /** The header is written as it was typed, so the keys that `fit` gives to odd names are no news. */
  keepsNames?: boolean;
}

/** The part of a job that opening needs. */
interface Inputs {
  readonly flags: Flags;
  readonly files: readonly (string | undefined)[];
  readonly notices: Notices;
  formatOf(file: number): Format | undefined;
  openSource(file: number): Promise<Source>;
}

export async function openFile(job: Inputs, request: OpenRequest): Promise<FileTable> {
  const options = readOptions(job, request);
  const source = await job.openSource(request.file ?? 0);
  const { path, size } = source;
  const table = await openTable(source.asTableSource(), options);
  source.format = table.format;
  return { ...table, path, size, source, onError: options.onError };
}

/** The flags as the options that open a file. Throws a `UsageError` if they contradict each other. */
export function readOptions(
  job: Inputs,
  { file = 0, header, silent, fit, keepsNames, names, maxFields, onLateKey }: OpenRequest = {},
): TableOptions {
  const { flags, notices } = job;
  const { strict, encoding, headerRows } = flags;
  if (strict && encoding === "auto")
    throw new UsageError("--strict guesses nothing, so --encoding must name the encoding.");
  if (flags.header === false && headerRows !== undefined)
    throw new UsageError("--no-header and --header-rows exclude each other.");
  const format = job.formatOf(file);
  const path = job.files[file];
  const skip = (error: ParseError) => (silent ? undefined : notices.skip(error, format));
  const options: TableOptions = {
    format,
    fit,
    names: headerRows === undefined ? names : true,
    header: headerRows === undefined && (header === false || flags.header === false) ? false : undefined,
    headerRows,
    columns: flags.keys,
    skipFooter: flags.skipFooter,
    separator: flags.separator,
    quote: flags.quote,
    escape: flags.escape,
    dialect: flags.tsv,
    encoding,
    comment: flags.comment,
    skipLines: flags.skipLines,
    trimLeadingSpace: flags.trim,
    array: flags.array,
    path: flags.path,
    flatten: flags.flatten,
    fieldsPerRecord: flags.columns,
    maxRowBytes: flags.maxRowBytes,
    maxFields: flags.maxFields ?? maxFields,
    strict,
    lazyQuotes: !strict,
    // flatdata writes values with apostrophes unquoted, and what it wrote must read back the same.
    keepApostrophes: true,
    onNotice: (notice) => (keepsNames && notice.code === "names" ? undefined : notices.hear(notice, path)),
    onLateKey,
    onError: flags.skipBadRows ? skip : undefined,
  };
  asUsageError(() => refuseContradictions(format ?? "csv", options));
  return options;
}
