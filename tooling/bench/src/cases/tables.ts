import { generatedInputs, realInputs } from "../data/inputs.js";
import { type Context, onEach, over, type Section } from "./case.js";
import { flatdata, program, theCommand, us } from "./contestant.js";
import { ask, type Verb } from "./verbs.js";

const VERBS: readonly Verb[] = ["filter", "frequency", "stats", "sort"];

/** The sections on a `Table` in a program, timed as whole processes. */
export function tableSections({ store, mb }: Context): Section[] {
  const real = realInputs(store);
  const inputs = [...real, ...generatedInputs(store)].filter(
    ({ name }) => name === "birdstrikes" || name === "mixed",
  );
  return [
    {
      title: "`writeTable(readTable(file))` to JSON Lines",
      about: `Whole processes on ${mb / 2} MB. DuckDB reads every column as text, on all cores.`,
      unit: "s",
      cases: onEach(real, "table/csv2json", [over("DuckDB", 2.5)], async (input) => {
        const file = await input.csv(mb / 2);
        const check = { digest: await store.digest(file, { format: "json" }) };
        return {
          contestants: [
            { name: us, command: program("table", "csv2json", file), check },
            { name: "DuckDB", command: program("duckdb", "csv2json", file), check },
          ],
        };
      }),
    },
    {
      title: "Steps in a program",
      about:
        "`where`, `frequency`, `stats` and `sortBy` with `writeTable`, against the same job in flatdata.",
      unit: "s",
      cases: VERBS.flatMap((verb) =>
        onEach(inputs, `table/${verb}`, [over(theCommand, 0.9)], async (input) => {
          const file = await input.csv(input.isReal ? mb / 2 : mb);
          const { args, columns, recipe, view } = ask(verb, input, file);
          const check = { digest: await store.digest(file, recipe, view), view };
          return {
            contestants: [
              { name: us, command: program("table", verb, file, JSON.stringify(columns)), check },
              { name: theCommand, command: flatdata(...args, file) },
            ],
          };
        }),
      ),
    },
  ];
}
