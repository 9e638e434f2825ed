import { generatedInputs, type Input, realInputs } from "../data/inputs.js";
import type { Recipe } from "../data/recipe.js";
import { type Context, onEach, over, type Section } from "./case.js";
import {
  type Command,
  type Contestant,
  copyLoop,
  flatdata,
  loop,
  program,
  untyped,
  us,
} from "./contestant.js";

const tabular = ["csv", "tsv", "record", "lazyrow"] as const;

/** The sections on flatdata's conversions, timed as whole processes. */
export function conversionSections({ store, mb, hasMiller }: Context): Section[] {
  const generated = generatedInputs(store);
  const birdstrikes = realInputs(store).filter(({ name }) => name === "birdstrikes");
  const mixed = generated.filter(({ name }) => name === "mixed");
  const fileOf = ({ csv, isReal }: Input) => csv(isReal ? mb / 2 : mb);
  const checked = async (
    name: string,
    command: Command,
    csv: string,
    recipe: Recipe,
  ): Promise<Contestant> => ({
    name,
    command,
    check: { digest: await store.digest(csv, recipe) },
  });

  return [
    {
      title: "`flatdata csv2tsv`",
      about: `Whole processes, start-up included, on ${mb / 2} MB of birdstrikes or ${mb} MB of a generated file, as for all of flatdata's jobs. DuckDB reads every column as text, on all cores, and writes TSV with quotes.`,
      unit: "s",
      cases: onEach(
        [...birdstrikes, ...generated],
        "flatdata/csv2tsv",
        ({ isReal }) => (isReal ? [] : [over(copyLoop, 0.5), over("DuckDB", 5)]),
        async (input) => {
          const csv = await fileOf(input);
          const contestants = [
            await checked(us, flatdata("csv2tsv", csv), csv, { format: "tsv" }),
            await checked("DuckDB", program("duckdb", "csv2tsv", csv), csv, { format: "quoted-tsv" }),
          ];
          return { contestants: [...contestants, loop(csv)] };
        },
      ),
    },
    {
      title: "`flatdata csv2json`",
      about: "On birdstrikes and the mixed file. Miller runs with `--infer-none`.",
      unit: "s",
      cases: onEach([...birdstrikes, ...mixed], "flatdata/csv2json", [over("Miller", 5)], async (input) => {
        const csv = await fileOf(input);
        const miller: Command = ["mlr", "--icsv", "--ojsonl", "--infer-none", "cat", csv];
        const contestants = [await checked(us, flatdata("csv2json", csv), csv, { format: "json" })];
        if (hasMiller) contestants.push(await checked("Miller", miller, csv, { format: "spaced-json" }));
        return { contestants };
      }),
    },
    {
      title: "`flatdata csv2json --types auto`",
      about: "Both passes, against the same command without `--types`.",
      unit: "s",
      cases: onEach([...birdstrikes, ...generated], "flatdata/types", [over(untyped, 0.5)], async (input) => {
        const csv = await fileOf(input);
        const ours = await checked(us, flatdata("csv2json", "--types", "auto", csv), csv, {
          format: "typed-json",
        });
        return { contestants: [ours, { name: untyped, command: flatdata("csv2json", csv) }] };
      }),
    },
    {
      title: "`flatdata json2csv`",
      about:
        "birdstrikes with its numbers typed, as JSON Lines and as one array. flatdata reads the file twice, to find every key. DuckDB uses `read_json`.",
      unit: "s",
      cases: birdstrikes.flatMap((input) =>
        (["typed-json", "json-array"] as const).map((format) => ({
          id: `flatdata/json2csv/${format === "json-array" ? "array" : "lines"}`,
          label: format === "json-array" ? "one array" : "JSON Lines",
          isReal: true,
          targets: [over("DuckDB", 1.5)],
          async setUp() {
            const csv = await fileOf(input);
            const file = await store.file(csv, { format });
            const duckdb = await checked("DuckDB", program("duckdb", "json2csv", file), csv, {
              format: "csv",
            });
            return {
              contestants: [await checked(us, flatdata("json2csv", file), csv, { format: "csv" }), duckdb],
            };
          },
        })),
      ),
    },
    {
      title: "flatdata between tabular formats",
      about: "On the mixed file. The loop copies the same input.",
      unit: "s",
      cases: tabular
        .flatMap((from) => tabular.map((to) => ({ from, to, name: `${from}2${to}` })))
        .filter(({ name }) => name !== "csv2tsv")
        .flatMap(({ from, to, name }) =>
          onEach(
            mixed,
            `flatdata/${name}`,
            [over(copyLoop, name === "csv2record" ? 0.6 : 0.4)],
            async (input) => {
              const csv = await fileOf(input);
              const file = from === "csv" ? csv : await store.file(csv, { format: from });
              return {
                contestants: [await checked(us, flatdata(name, file), csv, { format: to }), loop(file)],
              };
            },
          ),
        ),
    },
  ];
}
