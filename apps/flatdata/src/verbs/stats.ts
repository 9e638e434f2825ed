import type { Summary } from "@procflow/csv-wasm/cells";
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
  const plan = {
    verb: "stats",
    keep,
    by: places.slice(0, by.length),
    columns: places.slice(by.length),
    decimal: flags.decimal,
  } as const;
  const work = new StatsWork(plan);
  input.watch(work.misfits);
  await feed(job, input, plan, work);

  const namesAt = (columns: number[]) => columns.map((column) => input.keys[column] as string);
  const names = namesAt(chosen);
  const counts = work.countValues();
  const types = work.misfits.map(({ found }, index) => (found ? "text" : counts[index] ? "number" : "empty"));
  function* rows(): Generator<string[]> {
    for (const { group, summaries } of work.results()) {
      for (const [index, summary] of summaries.entries())
        yield [
          ...group,
          names[index] as string,
          types[index] as string,
          ...FIGURES.map((figure) => String(summary[figure] ?? "")),
        ];
    }
  }

  // The figures keep their names, for the verbs that follow.
  const own = ["column", "type", ...FIGURES];
  const header = [...withNames(own, namesOf(input, by).header ?? namesAt(by)).slice(own.length), ...own];
  if (isShown(job)) await (await import("./show.js")).showSummaries(job, header, [...rows()]);
  else {
    const numbers: readonly string[] = types.includes("text")
      ? FIGURES.filter((name) => !/^m(in|ax)$/.test(name))
      : FIGURES;
    const output = new Output(
      job,
      input,
      { header, keys: header },
      header.map((name) => (numbers.includes(name) ? "number" : "string")),
    );
    await output.writeStrings(rows());
    await output.end();
  }

  // Text with a few numbers in it is no surprise. Numbers with some text, or in another notation, are.
  for (const [index, misfits] of work.misfits.entries()) {
    const { count = 0, text = "" } = misfits.found ?? {};
    if (count * 2 <= (counts[index] as number) || /^\s*[-+]?\d[\d.]*,[\d,.]*\d\s*$/.test(text))
      tellNotNumbers(
        job,
        input,
        misfits,
        namesAt(keep ?? allColumns(input)),
        "So that column counts as text.",
      );
  }
}
