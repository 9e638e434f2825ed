import { type Case, type Context, over, type Section, type Target } from "./case.js";
import { type Contestant, job, jobs, us } from "./contestant.js";

const chains = [
  ["filter-map-reduce", "filter, map, reduce", 1000],
  ["reduce", "reduce", 1000],
  ["flat-map", "flatMap, reduce", 10_000],
] as const;
const runners = { execa: "execa", zx: "zx" };

/** The sections on operators, the bridge and child processes. */
export function streamSections({ mb }: Context): Section[] {
  const single = (
    id: string,
    label: string,
    targets: Target[],
    amount: number | undefined,
    contestants: Contestant[],
  ): Case => ({
    id,
    label,
    targets,
    setUp: () => ({ amount, contestants }),
  });
  const chainCases = (afterOthers: boolean, targets: Target[]) =>
    chains.map(([chain, label, items]) =>
      single(
        `operators/${chain}/${afterOthers ? "shared" : "fresh"}`,
        `${label} (${afterOthers ? "shared" : "fresh"})`,
        targets,
        items / 1e6,
        jobs(
          "operators",
          { [us]: "procflow", RxJS: "rxjs", most: "most" },
          { chain, afterOthers, repeatMs: 200 },
        ),
      ),
    );
  const importing = (name: string, specifier: string, entry: string) => ({
    name,
    command: job("import", "load", { specifier, entry }),
  });

  return [
    {
      title: "Operators",
      about:
        "Each chain is built and run over 1,000 numbers, or 100 arrays of 100 for `flatMap`. Fresh: the operators have seen no other callback, so the engine can inline it. Shared: five other sets of callbacks have run through them first, as in a larger program.",
      unit: "million items/s",
      cases: [
        ...chainCases(false, [over("RxJS", 5), over("most", 1)]),
        ...chainCases(true, [over("RxJS", 2)]),
      ],
    },
    {
      title: "Awaited items",
      about:
        "Each is read with `for await`. `concurrentMap` makes trivial async calls, 16 at a time, against `pMapIterable`. The bridge awaits each write, while it-pushable has no backpressure and queues everything.",
      unit: "million items/s",
      cases: [
        single(
          "concurrent",
          "concurrentMap",
          [over("p-map", 1.5)],
          0.5,
          jobs("async-items", { [us]: "concurrentMap", "p-map": "pMap" }, { count: 5e5 }),
        ),
        single(
          "bridge",
          "bridge",
          [over("it-pushable", 1)],
          1,
          jobs("async-items", { [us]: "bridge", "it-pushable": "itPushable" }, { count: 1e6 }),
        ),
      ],
    },
    {
      title: "Lines from a process",
      about: '`for await` over `run("seq", "2000000").lines`, and over the same lines from each peer.',
      unit: "million lines/s",
      cases: [
        single(
          "process/lines",
          "seq",
          [over("readline", 1.5)],
          2,
          jobs(
            "processes",
            { [us]: "procflow", readline: "node", ...runners },
            { task: "lines", count: "2000000" },
          ),
        ),
      ],
    },
    {
      title: "Starting and piping processes",
      about:
        '`run("true").result()` against a bare `spawn`, the first import of each package, and `head -c … /dev/zero | cat | wc -c`.',
      unit: "ms",
      cases: [
        single(
          "process/start",
          "start and finish",
          [over("spawn", 0.87)],
          undefined,
          jobs(
            "processes",
            { [us]: "procflow", spawn: "node", ...runners },
            { task: "start", repeatMs: 400 },
          ),
        ),
        single("process/import", "import", [{ ms: 25 }], undefined, [
          importing(us, "procflow", "run"),
          importing("execa", "execa", "execa"),
          importing("zx", "zx/core", "$"),
        ]),
        single(
          "process/pipe",
          `${(mb * 5).toLocaleString("en")} MB through three`,
          [over("bash", 0.6)],
          undefined,
          jobs(
            "processes",
            { [us]: "procflow", bash: "bash" },
            { task: "pipe", count: String(Math.round(mb * 5e6)) },
          ),
        ),
      ],
    },
  ];
}
