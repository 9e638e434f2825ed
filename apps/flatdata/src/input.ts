import {
  cast,
  filesSource,
  formatNamed,
  type InputOptions,
  type Plan,
  READ_OPTIONS,
  type Step,
} from "@procflow/table/internal";
import type { Format, ParseError } from "@procflow/transforms";
import { refuseContradictions } from "@procflow/transforms/table";
import { optionsFrom } from "./flags.js";
import type { Job } from "./job.js";
import { UsageError } from "./report/errors.js";
import { asUsageError } from "./report/spelling.js";

/** What a command needs of its input, beyond what the flags say. */
export interface InputRequest
  extends Pick<InputOptions, "keyed" | "names" | "maxFields" | "onLateKey" | "tags"> {
  /** Which of the job's files; all by default. */
  files?: readonly number[];
  /** With false no row is taken for a header, unless --header-rows says so. */
  header?: boolean;
  /** For the first of two passes: bad rows are left out as usual, but not reported. */
  silent?: boolean;
  /** The header is written as it was typed, so the keys that `keyed` gives to odd names are no news. */
  keepsNames?: boolean;
  /** The caller applies --types itself. */
  isUntyped?: boolean;
  /** It is the whole file even with --range. */
  isWhole?: boolean;
}

/** The job's files as one table, with the reading flags applied, and then these steps. */
export function planOf(job: Job, request: InputRequest, ...steps: Step[]): Plan {
  const { flags, notices } = job;
  const { files = job.files.map((_, index) => index) } = request;
  const sourceOf = (own: InputRequest) =>
    filesSource(
      files.map((index) => job.inputOf(index, readOptions(job, own, index), own.isWhole)),
      { naming: "typed" },
    );
  const { types, decimal, dates, nulls, jobs } = flags;
  return {
    source: sourceOf(request),
    // Every range of a file must read its columns alike.
    sampleFrom: job.range && sourceOf({ ...request, isWhole: true, silent: true }),
    steps: types && !request.isUntyped ? [cast(types), ...steps] : steps,
    settings: {
      tell: (notice, file) => notices.hear(notice, file ?? job.file?.name),
      notation: { decimal, dates, nulls },
      onError: job.skipsBadRows ? (error) => job.skip(error, job.format?.name) : undefined,
      jobs,
      // It is read only when threads start, as Deno may forbid a look at the environment.
      get rangeBytes() {
        return Number(process.env.FLATDATA_RANGE_BYTES);
      },
    },
  };
}

/** The flags as the options that open a file. Throws a `UsageError` if they contradict each other. */
export function readOptions(job: Job, request: InputRequest = {}, index = 0): InputOptions {
  const { header, silent, keyed, keepsNames, names, maxFields, onLateKey, tags } = request;
  const { flags, notices } = job;
  const { strict, encoding, headerRows } = flags;
  if (strict && encoding === "auto")
    throw new UsageError("--strict guesses nothing, so --encoding must name the encoding.");
  if (flags.header === false && headerRows !== undefined)
    throw new UsageError("--no-header and --header-rows exclude each other.");
  const format = job.formatOf(index);
  const path = job.files[index];
  const skip = (error: ParseError) => (silent ? undefined : job.skip(error, format));
  const given: InputOptions = optionsFrom(flags, READ_OPTIONS);
  const options: Omit<InputOptions, "format"> = {
    ...given,
    keyed,
    tags,
    names: headerRows === undefined ? names : true,
    header: headerRows === undefined && (header === false || flags.header === false) ? false : undefined,
    maxFields: given.maxFields ?? maxFields,
    lazyQuotes: !strict,
    // flatdata writes values with apostrophes unquoted, and what it wrote must read back the same.
    keepApostrophes: true,
    onNotice: (notice) => (keepsNames && notice.code === "names" ? undefined : notices.hear(notice, path)),
    onLateKey,
    onError: job.skipsBadRows ? skip : undefined,
  };
  if (formatNamed(format ?? "csv").isText)
    asUsageError(() => refuseContradictions((format ?? "csv") as Format, options));
  return { ...options, format };
}
