import {
  cast,
  FORMATS,
  findKinds,
  INPUT_FORMATS,
  optionsOf,
  Pass,
  READ_OPTIONS,
  type TableFormat,
  WRITE_OPTIONS,
  withPass,
} from "@procflow/table/internal";
import { ParseError } from "@procflow/transforms";
import type { Command } from "../command.js";
import { conversionFlags } from "../flag-sets.js";
import { flagNames } from "../flags.js";
import { planOf } from "../input.js";
import { outputChoice } from "../io/open-sink.js";
import type { Job } from "../job.js";
import { tellOfLines, writeOptions, writePass } from "../output.js";
import { UsageError } from "../report/errors.js";

/** `<from>2<to>`, for each pair of formats. */
export function allConversions(): Command[] {
  return INPUT_FORMATS.flatMap((from) => FORMATS.map((to) => conversion(from, to)));
}

export function conversionNamed(name: string): Command | undefined {
  const from = INPUT_FORMATS.find((format) => name.startsWith(`${format.name}2`));
  const to = FORMATS.find((format) => name === `${from?.name}2${format.name}`);
  return from && to && conversion(from, to);
}

function conversion(from: TableFormat, to: TableFormat): Command {
  const [source, target] = [from.extensions[0], to.extensions[0]];
  const flags = conversionFlags(from, to);
  const ofFormats = [...optionsOf(from, READ_OPTIONS), ...optionsOf(to, WRITE_OPTIONS)].filter(
    ({ formats }) => formats,
  );
  return {
    name: `${from.name}2${to.name}`,
    summary: from === to ? `Check and clean ${from.name}` : `Convert ${from.name} to ${to.name}`,
    from: from.name,
    flags,
    shows: flagNames(ofFormats).filter((flag) => flags.includes(flag)),
    notes: [...new Set([from, to])].map(({ name, summary }) => `${name}: ${summary}`),
    examples: [`in.${source} -o out.${target}`, `--strict < in.${source}.gz > out.${target}`],
    run: (job) => convert(job, from, to),
  };
}

async function convert(job: Job, from: TableFormat, to: TableFormat): Promise<void> {
  const { flags } = job;
  const named = outputChoice(flags).format;
  if (named?.isBinary && named !== to)
    throw new UsageError(
      `${flags.output} would hold ${to.name}, and not ${named.name}. Use ${from.name}2${named.name}, or another name.`,
    );
  if (flags.separator !== undefined && !takesSeparator(from) && !takesSeparator(to))
    job.tell("-d has no effect, as neither the input nor the output is CSV.");
  if (from === to && from.copiesValues) return copyJson(job, to);

  // In a conversion to CSV from anything else, -d is the output's.
  if (!takesSeparator(from)) flags.outputSeparator ??= flags.separator;
  // Flags that contradict each other are refused before any wait for input.
  const options = writeOptions(job, to);
  if (to.name === "json" && !flags.types && (flags.nulls || flags.decimal))
    throw new UsageError("--nulls and --decimal need --types, as without it every value is a string.");
  if (to.name === "json" && !flags.types && flags.dates)
    throw new UsageError(
      "--dates needs --types, as in --types day:date. Without it every value is a string.",
    );
  if (to.name === "json" && flags.types && from.isText) return writeTypedJson(job, to);

  const tags =
    to.keepsKinds?.(options) || !to.isText || Boolean(flags.types || flags.outputDecimal || flags.dateOnly);
  const copiesHeader = to.isText && !to.needsNames && from.isText && !flags.types;
  const request = copiesHeader
    ? { header: false, names: from.needsNames === true, tags }
    : { keyed: true, tags };
  await withPass(planOf(job, request), (pass) => writePass(job, pass, to));
}

function takesSeparator(format: TableFormat): boolean {
  return optionsOf(format, READ_OPTIONS).some(({ name }) => name === "separator");
}

async function copyJson(job: Job, json: TableFormat): Promise<void> {
  const { array = false } = job.flags;
  tellOfLines(job, json, { array });
  // Here --array is the output's, and the input's layout is detected.
  job.flags.array = undefined;
  const pass = new Pass(planOf(job, {}));
  try {
    for await (const part of (await pass.asJson(array)) ?? []) await job.sink.send(part);
  } finally {
    await pass.close();
  }
}

/** For "auto" a regular file is read twice, so that no late value can fail to fit its type. */
async function writeTypedJson(job: Job, json: TableFormat): Promise<void> {
  const { types, nulls, decimal } = job.flags;
  const request = { keyed: true, isUntyped: true };
  // The writer itself knows only the types that JSON has.
  if (Object.values(types ?? {}).some((type) => type === "date" || type === "amount")) {
    const typing = cast(types, undefined, { keepDigits: true });
    return withPass(planOf(job, { ...request, tags: true }, typing), (pass) => writePass(job, pass, json));
  }
  const kinds: number[] | undefined = types === "auto" && (await job.openFile()).repeatable ? [] : undefined;
  try {
    if (kinds)
      await withPass(planOf(job, { ...request, silent: true, isWhole: true }, findKinds(kinds)), (pass) =>
        pass.drain(),
      );
  } catch (error) {
    // The last pass meets the same fault, after it has written the rows before it.
    if (!(error instanceof ParseError)) throw error;
  }
  await withPass(planOf(job, request), (pass) =>
    writePass(job, pass, json, { types, nulls, decimal, kinds, onError: pass.settings.onError }),
  );
}
