import { headerOf } from "../../contestants/header.js";
import { generatedInputs, type Input, realInputs } from "../data/inputs.js";
import type { Recipe, View } from "../data/recipe.js";
import { type Context, onEach, over, type Section } from "./case.js";
import { type Command, flatdata, program, us } from "./contestant.js";

export type Verb = "filter" | "frequency" | "stats" | "sort";

/** One question about a file: flatdata's arguments, the columns that peers need, and the right answer. */
export interface Question {
  args: string[];
  columns: { key: string; value: string; number: string };
  recipe: Recipe;
  view: View;
}

/** The sections on flatdata's verbs, timed as whole processes. */
export function verbSections({ store, mb }: Context): Section[] {
  const inputs = [
    ...realInputs(store).filter(({ name }) => name === "birdstrikes"),
    ...generatedInputs(store),
  ];
  const section = (verb: Verb, ratio: number, about: string): Section => ({
    title: `\`flatdata ${verb}\``,
    about,
    unit: "s",
    cases: onEach(
      inputs,
      `flatdata/${verb}`,
      ({ isReal }) =>
        isReal ? [] : [over("DuckDB", ratio), ...(verb === "frequency" ? [over("Polars", 1)] : [])],
      async (input) => {
        const file = await input.csv(input.isReal ? mb / 2 : mb);
        const { args, columns, recipe, view } = ask(verb, input, file);
        const check = { digest: await store.digest(file, recipe, view), view };
        const commands: [string, Command][] = [
          [us, flatdata(...args, file)],
          ["DuckDB", program("duckdb", verb, file, JSON.stringify(columns))],
          ["Polars", program("polars", verb, file, JSON.stringify(columns))],
        ];
        return { contestants: commands.map(([name, command]) => ({ name, command, check })) };
      },
    ),
  });
  return [
    section(
      "filter",
      3,
      "The rows with one value in a column, as CSV. DuckDB and Polars use all cores, and read as text every column that they do not compute with.",
    ),
    section("frequency", 2, "The count of each value of a column, commonest first."),
    section(
      "stats",
      2,
      "Count, minimum, maximum, sum, mean and standard deviation of one column, for each value of another.",
    ),
    section("sort", 1, "All rows by a column of numbers, as CSV. Only flatdata keeps ties in order."),
  ];
}

export function ask(verb: Verb, { column, value, numbers }: Input, file: string): Question {
  const names = headerOf(file);
  const number = numbers.at(-1) as number;
  const keyIndex = verb === "frequency" ? 2 : column;
  const columns = { key: names[keyIndex] as string, value, number: names[number] as string };
  const questions: Record<Verb, [string[], Recipe, View]> = {
    filter: [[`${columns.key}=${value}`], { format: "csv", edit: "keep", key: column, value }, "bytes"],
    frequency: [[columns.key], { format: "frequency", key: keyIndex }, "rounded"],
    stats: [
      ["--select", columns.number, "--by", columns.key],
      { format: "stats", key: column, number },
      "rounded",
    ],
    sort: [[columns.number, "--numeric"], { format: "sorted", key: number }, number],
  };
  const [args, recipe, view] = questions[verb];
  return { args: [verb, ...args], columns, recipe, view };
}
