import { dirname } from "node:path";
import { extremes } from "../data/extremes.js";
import { type Case, type Context, over, type Section } from "./case.js";
import { aTenth, type Command, flatdata, program, us, watched } from "./contestant.js";

/** A job of ten times the size may take about 15 times as long. */
const LEAST_RATIO = 0.066;

/** The section on jobs that are extreme in one way, each at one size and at a tenth of it. */
export function growthSections({ store }: Context): Section[] {
  const growth = (
    id: string,
    label: string,
    size: number,
    caps: [seconds: number, peakMb: number],
    commandAt: (n: number) => Command | Promise<Command>,
  ): Case => ({
    id: `growth/${id}`,
    label: label.replace("#", size.toLocaleString("en")),
    runs: 1,
    targets: [over(aTenth, LEAST_RATIO), { ms: caps[0] * 1000 }, { peakMb: caps[1] }],
    setUp: async () => ({
      contestants: [
        { name: us, command: await commandAt(size) },
        { name: aTenth, command: await commandAt(size / 10) },
      ],
    }),
  });
  const on = (kind: keyof typeof extremes, commandFor: (file: string) => Command) => async (n: number) => {
    const [extension, pieces] = extremes[kind];
    return commandFor(await store.text(`${kind}-${n}.${extension}`, () => pieces(n)));
  };
  const library = (job: string) => (input: string) => watched(program("growth", job, input));
  const command = (words: string) => (file: string) =>
    watched(flatdata(...words.split(" "), "--quiet", file));
  const twice =
    (words: string) =>
    (file: string): Command => [...command(words)(file), file];
  const inFolder = async (n: number) => {
    let path = "";
    for (let index = 0; index < n; index++)
      path = await store.text(`small-${n}/${index}.csv`, () => [`id,c${index % 5}\n${index},x\n`]);
    return library("folder")(dirname(path));
  };

  const cases = [
    growth(
      "objects",
      "The first object under # names",
      100_000,
      [1, 200],
      on("many-names", library("first")),
    ),
    growth("header", "A header of # empty names", 2_000_000, [4, 700], on("empty-names", library("header"))),
    growth("flatten", "`flatten` at a depth of #", 20_000, [1, 150], on("nested", library("flatten"))),
    growth("bad-rows", "# bad rows under `onError`", 200_000, [5, 150], on("bad-rows", library("bad-rows"))),
    growth("files", "# small files", 5000, [10, 200], inFolder),
    growth("wait-for", "A slow `waitFor` on a chatty command, # ms", 2000, [4, 150], (ms) =>
      library("wait-for")(String(ms)),
    ),
    growth("wide-stats", "`stats` of # text columns", 100_000, [3, 400], on("wide", command("stats"))),
    growth("wide-derive", "`derive` beside # columns", 100_000, [3, 400], on("wide", command("derive d=c7"))),
    growth("wide-parquet", "# columns to Parquet", 10_000, [5, 400], on("wide", command("csv2parquet"))),
    growth("wide-xlsx", "# columns to xlsx", 10_000, [5, 400], on("wide", command("csv2xlsx"))),
    growth(
      "long-sort",
      "`sort --memory 16M` of # rows of 10 MB",
      100,
      [20, 500],
      on("long-rows", command("sort key --memory 16M")),
    ),
    growth(
      "long-derive",
      "`derive` on # rows of 10 MB",
      100,
      [10, 500],
      on("long-rows", command("derive d=key*2")),
    ),
    growth(
      "groups-stats",
      "`stats` of # groups, two threads",
      1_500_000,
      [15, 1500],
      on("many-keys", command("stats --by key -j 2")),
    ),
    growth(
      "groups-aggregate",
      "`aggregate` of # groups",
      1_500_000,
      [10, 1000],
      on("many-keys", command("aggregate s=sum(n),m=median(n) --by key")),
    ),
    growth(
      "keys-dedupe",
      "`dedupe` of # keys",
      1_500_000,
      [3, 400],
      on("many-keys", command("dedupe --by key")),
    ),
    growth("keys-diff", "`diff` of # keys", 1_500_000, [5, 600], on("many-keys", twice("diff key"))),
    growth(
      "terminal",
      "`frequency` of # values on a terminal",
      2_000_000,
      [3, 400],
      on("many-keys", (file) => onTerminal(command("frequency key")(file))),
    ),
    growth(
      "cr-ends",
      "# rows that end in CR, two threads",
      4_000_000,
      [3, 200],
      on("cr-ends", command("csv2tsv -j 2")),
    ),
  ];
  const about =
    "Whole processes, one run each. A job may take up to 15 times as long as a tenth of it, and has a cap on its time and its memory.";
  return [{ title: "Growth", about, unit: "s", cases }];
}

/** The command with a terminal as its output, by `script` from util-linux. */
function onTerminal(command: Command): Command {
  return [
    "script",
    "-qec",
    command.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(" "),
    "/dev/null",
  ];
}
