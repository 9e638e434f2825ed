import { availableParallelism } from "node:os";
import { generatedInputs, type Input, megabytesOf } from "../data/inputs.js";
import type { Recipe, View } from "../data/recipe.js";
import { type Case, type Context, onEach, over, type Section, type Target } from "./case.js";
import { copyLoop, flatdata, loop, oneThread, program, us, watched } from "./contestant.js";
import { ask } from "./verbs.js";

const COPIES = 10;

type Work = (input: Input, csv: string) => { args: string[]; recipe: Recipe; view?: View };

/** The section on files ten times the usual size: threads, and memory. */
export function largeSections({ store, mb }: Context): Section[] {
  const generated = generatedInputs(store);
  const size = `${(mb * COPIES).toLocaleString("en")} MB`;
  const memory = { peakMb: 100 + 50 * availableParallelism() };

  /** `ofLoop` is the target against the copy loop, on plain and on quoted. Without it, threads must gain. */
  function threaded(name: string, work: Work, ofLoop?: [number, number]): Case[] {
    const targets = ({ name }: Input): Target[] =>
      ofLoop
        ? [over(copyLoop, ofLoop[name === "plain" ? 0 : 1]), over(oneThread, 1), memory]
        : [over(oneThread, 1.4), memory];
    const inputs = generated.filter((input) => input.name !== "mixed");
    return onEach(inputs, `large/${name}`, targets, async (input) => {
      const csv = await input.csv(mb);
      const file = await store.file(csv, { copies: COPIES });
      const { args, recipe, view } = work(input, csv);
      const digest = await store.digest(csv, { ...recipe, copies: COPIES }, view);
      const contestants = [
        { name: us, command: watched(flatdata(...args, file)), check: { digest, view } },
        { name: oneThread, command: watched(flatdata(...args, "--jobs", "1", file)) },
        ...(ofLoop ? [loop(file)] : []),
      ];
      return { amount: megabytesOf(file), contestants };
    }).map((one) => ({ ...one, label: `\`flatdata ${name}\`, ${size} ${one.label}` }));
  }

  const library = onEach(
    generated.filter(({ name }) => name === "mixed"),
    "large/pipeline",
    [{ peakMb: 150 }],
    async (input) => {
      const csv = await input.csv(mb);
      const file = await store.file(csv, { copies: COPIES });
      const { recipe } = ask("filter", input, csv);
      const digest = await store.digest(csv, { ...recipe, format: "tsv", copies: COPIES });
      const command = watched(program("pipeline", file));
      return { amount: megabytesOf(file), contestants: [{ name: us, command, check: { digest } }] };
    },
  ).map((one) => ({ ...one, label: `Typed \`readTable\`, filter, \`toTsv\`, ${size} ${one.label}` }));

  return [
    {
      title: "Large files",
      about: "Whole processes. Memory is the highest peak resident size of any run.",
      unit: "s",
      cases: [
        ...library,
        ...threaded("count", () => ({ args: ["count"], recipe: { format: "count" } }), [1.3, 1]),
        ...threaded("csv2tsv", () => ({ args: ["csv2tsv"], recipe: { format: "tsv" } }), [0.7, 0.5]),
        ...threaded(
          "select",
          () => ({ args: ["select", "c0,c3,c5"], recipe: { format: "csv", edit: "three-columns" } }),
          [0.6, 0.45],
        ),
        ...threaded("csv2json", () => ({ args: ["csv2json"], recipe: { format: "json" } })),
        ...threaded("stats", (input, csv) => ask("stats", input, csv)),
      ],
    },
  ];
}
