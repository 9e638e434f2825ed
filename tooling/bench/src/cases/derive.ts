import { headerOf } from "../../contestants/header.js";
import { type Input, megabytesOf, realInputs } from "../data/inputs.js";
import type { Recipe } from "../data/recipe.js";
import { type Context, onEach, over, type Section } from "./case.js";
import { type Command, type Contestant, flatdata, program, us, watched } from "./contestant.js";

/** The file for the limit on memory is this many times the others. */
const COPIES = 20;

/** The column that each key is cut from, and the key's length. contestants/derive.ts has the same. */
const PREFIXES: Record<string, [column: number, length: number]> = {
  airports: [2, 1],
  birdstrikes: [3, 7],
  zipcodes: [0, 2],
};

type Run = (input: Input, file: string) => Command;

const numberOf = ({ numbers }: Input) => numbers.at(-1) as number;
const scaling = (input: Input): Recipe => ({ format: "csv", edit: "scaled", number: numberOf(input) });
const expression = (input: Input, file: string) => `scaled=row["${headerOf(file)[numberOf(input)]}"]*1.15`;

/** The sections on `derive`, timed as whole processes. */
export function deriveSections({ store, mb }: Context): Section[] {
  const real = realInputs(store);
  const size = (megabytes: number) => `${megabytes.toLocaleString("en")} MB`;

  /** The peers spell numbers in their own ways, and comparing those is slow, so they are checked on a small file. */
  async function peers(job: string, input: Input, recipe: Recipe): Promise<Contestant[]> {
    const [file, small] = [await input.csv(mb / 2), await input.csv(mb / 100)];
    const [key, number] = [recipe.key ?? 0, numberOf(input)].map((at) => headerOf(file)[at]);
    const columns = JSON.stringify({ key, number, value: recipe.value });
    const digest = await store.digest(small, recipe, "rounded");
    return ["DuckDB", "Polars"].map((name) => ({
      name,
      command: program(name.toLowerCase(), job, file, columns),
      check: { command: program(name.toLowerCase(), job, small, columns), digest, view: "rounded" },
    }));
  }

  const scale = (id: string, run: Run) =>
    onEach(real, id, [over("DuckDB", 2)], async (input) => {
      const file = await input.csv(mb / 2);
      const check = { digest: await store.digest(file, scaling(input)) };
      const others = await peers("derive", input, scaling(input));
      return { contestants: [{ name: us, command: run(input, file), check }, ...others] };
    });

  const sums = onEach(real, "table/derive-sum", [over("DuckDB", 1.5)], async (input) => {
    const file = await input.csv(mb / 2);
    const [key, length] = PREFIXES[input.name] as [number, number];
    const recipe: Recipe = { format: "prefix-sums", key, value: String(length), number: numberOf(input) };
    const check = { digest: await store.digest(file, recipe, "rounded"), view: "rounded" } as const;
    const command = program("derive", "derive-sum", file, input.name);
    return { contestants: [{ name: us, command, check }, ...(await peers("derive-sum", input, recipe))] };
  });

  const birdstrikes = real.filter(({ name }) => name === "birdstrikes");
  const large = onEach(birdstrikes, "large/derive", [{ peakMb: 150 }], async (input) => {
    const small = await input.csv(mb / 2);
    const file = await store.file(small, { copies: COPIES });
    const check = { digest: await store.digest(small, { ...scaling(input), copies: COPIES }) };
    const command = watched(flatdata("derive", expression(input, file), "--jobs", "1", file));
    return { amount: megabytesOf(file), runs: 1, contestants: [{ name: us, command, check }] };
  }).map((one) => ({
    ...one,
    label: `\`flatdata derive --jobs 1\`, ${((mb / 2) * COPIES).toLocaleString("en")} MB ${one.label}`,
  }));

  return [
    {
      title: "`derive` one number, in a program",
      about: `A typed column times 1.15 as a new column, and all rows to CSV, on ${size(mb / 2)}. The callback runs on one thread. DuckDB and Polars use all cores, and read the other columns as text.`,
      unit: "s",
      cases: scale("table/derive", ({ name }, file) => program("derive", "derive", file, name)),
    },
    {
      title: "`flatdata derive`",
      about: "The same with an expression, which runs on flatdata's threads.",
      unit: "s",
      cases: scale("flatdata/derive", (input, file) => flatdata("derive", expression(input, file), file)),
    },
    {
      title: "`derive` a key, and `aggregate` a sum by it",
      about: `The key is the start of a text, such as the month of a date. In a program, on ${size(mb / 2)}. All three read the columns as text, and the sum reads the numbers.`,
      unit: "s",
      cases: sums,
    },
    {
      title: "`flatdata derive` on a large file",
      about: `One new column, on ${size((mb / 2) * COPIES)} and one thread. Memory is the peak resident size.`,
      unit: "s",
      cases: large,
    },
  ];
}
