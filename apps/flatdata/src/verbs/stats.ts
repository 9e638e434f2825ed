import type { Summary } from "@procflow/csv-wasm/cells";
import { outputFormat } from "../write.js";
import { allColumns, findColumns } from "./columns.js";
import { feed } from "./feed.js";
import type { VerbJob } from "./flags.js";
import type { Input } from "./input.js";
import { tellNotNumbers } from "./not-numbers.js";
import { isShown, namesOf, Output, withNames } from "./output.js";
import { StatsWork } from "./work.js";

const FIGURES = [
  "count",
  "empty",
  "min",
  "max",
  "sum",
  "mean",
  "stddev",
] as const satisfies (keyof Summary)[];
const HEADER = ["column", "type", ...FIGURES];
const NUMBER_WITH_COMMA = /^\s*[-+]?\d[\d.]*,[\d,.]*\d\s*$/;

/** `stats`. Without --select, it sums up every column but those of --by. */
export async function stats(job: VerbJob, input: Input): Promise<void> {
  const { flags } = job;
  const by = flags.by === undefined ? [] : findColumns(flags.by, input);
  const chosen =
    flags.select === undefined
      ? allColumns(input).filter((column) => !by.includes(column))
      : findColumns(flags.select, input);
  const read = [...by, ...chosen];
  const keep = flags.select === undefined ? undefined : read;
  const places = keep?.map((_, place) => place) ?? read;
  const settings = {
    by: places.slice(0, by.length),
    columns: places.slice(by.length),
    decimal: flags.decimal,
  };
  const work = new StatsWork(settings);
  input.watch(work.misfits);
  await feed(job, input, { verb: "stats", keep, ...settings }, work);

  const counts = work.countValues();
  const types = work.misfits.map(({ found }, index) => (found ? "text" : counts[index] ? "number" : "empty"));
  const groups = namesOf(input, by);
  // The figures keep their names, for the verbs that follow.
  const header = [...withNames(HEADER, groups.header ?? groups.keys).slice(HEADER.length), ...HEADER];
  const rows = toRows(work, namesOf(input, chosen).keys, types);
  if (isShown(job)) await (await import("./show.js")).showSummaries(job, header, [...rows]);
  else if (outputFormat(job, input.format) === "json") await job.sink.send(toJson(job, input, header, rows));
  else {
    const output = new Output(job, input, { header, keys: header });
    await output.writeStrings(rows);
    await output.end();
  }

  // Text with a few numbers in it is no surprise. Numbers with some text, or in another notation, are.
  const { keys } = keep ? namesOf(input, keep) : input;
  for (const [index, misfits] of work.misfits.entries()) {
    const { count = 0, text = "" } = misfits.found ?? {};
    if (count * 2 <= (counts[index] as number) || NUMBER_WITH_COMMA.test(text))
      tellNotNumbers(job, input, misfits, keys, "So that column counts as text.");
  }
}

function* toRows(work: StatsWork, names: readonly string[], types: readonly string[]): Generator<string[]> {
  for (const { group, summaries } of work.results()) {
    for (const [index, summary] of summaries.entries()) {
      const figures = FIGURES.map((figure) => toText(summary[figure]));
      yield [...group, names[index] as string, types[index] as string, ...figures];
    }
  }
}

/** JavaScript fills a long integer up with zeros, and no verb would read that back as a number. */
function toText(figure: Summary[keyof Summary]): string {
  const isLong = typeof figure === "number" && Math.abs(figure) > Number.MAX_SAFE_INTEGER;
  return isLong ? figure.toExponential() : String(figure ?? "");
}

/** `min` and `max` are strings in the rows of text columns alone, so two writers take turns. */
function* toJson(
  job: VerbJob,
  input: Input,
  header: string[],
  rows: Iterable<string[]>,
): Generator<Uint8Array> {
  const writerOf = (numbers: readonly string[]) =>
    new Output(
      job,
      input,
      { header, keys: header },
      numbers.map((name) => header.lastIndexOf(name)),
    ).writer;
  const ofNumbers = writerOf(FIGURES);
  const ofTexts = writerOf(FIGURES.filter((name) => name !== "min" && name !== "max"));
  const type = header.lastIndexOf("type");
  for (const row of rows) {
    const [writer, other] = row[type] === "text" ? [ofTexts, ofNumbers] : [ofNumbers, ofTexts];
    writer.writeRow(row);
    yield* writer.flush();
    other.skip(1);
  }
  yield* ofNumbers.end();
}
