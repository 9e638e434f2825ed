import { statSync } from "node:fs";
import { usualShapes } from "../data/shapes.js";
import { copyLoop, flatdataBin, program, us } from "./contestant.js";

const tabular = ["csv", "tsv", "record", "lazyrow"];
const ofLoop = (ratio) => ({ ratio, peers: [copyLoop] });
const loop = (file) => ({ name: copyLoop, command: program("copy-loop.js", file) });

/** The sections whose contestants are timed as whole processes. */
export function flatdataSections({ store, mb, hasMiller }) {
  const checked = async (name, command, csv, recipe) => ({
    name,
    command,
    check: { digest: await store.digest(csv, recipe) },
  });

  /** One case a shape. `rivals` gives the contestants other than flatdata and the loop. */
  function command(name, targets, { args = [], from = "csv", to, edit, rivals = async () => [] }) {
    return usualShapes.map((shape) => ({
      id: `flatdata/${name}/${shape}`,
      label: `${name}, ${shape}`,
      targets,
      async setUp() {
        const csv = await store.csv(shape, mb);
        const file = from === "csv" ? csv : await store.file(csv, { format: from });
        const escaped = from === "tsv" && shape === "quoted" && to !== "tsv";
        const recipe = { format: to, edit: escaped ? "through-tsv" : edit };
        const ours = await checked(us, program(flatdataBin, name, ...args, "-i", file), csv, recipe);
        return { contestants: [ours, loop(file), ...(await rivals(csv, shape))] };
      },
    }));
  }

  async function miller(csv, shape, flag, format) {
    if (!hasMiller) return [];
    const digest = [await store.digest(csv, { format })];
    // Miller 6.6 turns CRLF inside a field into LF. A version that keeps it is right as well.
    if (shape === "quoted") digest.push(await store.digest(csv, { format, edit: "lf-in-fields" }));
    return [
      { name: "Miller", command: ["mlr", "--icsv", flag, "--infer-none", "cat", csv], check: { digest } },
    ];
  }

  const otherPairs = tabular
    .flatMap((from) => tabular.map((to) => ({ from, to })))
    .filter(({ from, to }) => from !== "csv" || (to !== "tsv" && to !== "record"));

  return [
    {
      title: "flatdata",
      about:
        "Whole processes, start-up included. DuckDB reads every column as text, on all cores, and writes TSV with quotes. Miller runs with `--infer-none`, and may turn CRLF inside a field into LF. Each is checked against its own dialect of the same rows.",
      unit: "s",
      cases: [
        ...command("csv2record", [ofLoop(0.6)], { to: "record" }),
        ...command("csv2tsv", [ofLoop(0.5), { ratio: 5, peers: ["DuckDB"] }], {
          to: "tsv",
          rivals: async (csv, shape) => [
            await checked("DuckDB", program("duckdb-csv2tsv.js", csv), csv, { format: "quoted-tsv" }),
            ...(await miller(csv, shape, "--otsv", "tsv")),
          ],
        }),
        ...command("csv2json", [{ ratio: 5, peers: ["Miller"] }], {
          to: "json",
          rivals: (csv, shape) => miller(csv, shape, "--ojsonl", "spaced-json"),
        }),
      ],
    },
    {
      title: "flatdata's other commands",
      about: "The loop copies the same input file. `select` keeps three columns.",
      unit: "s",
      cases: [
        ...command("count", [ofLoop(0.4)], { to: "count" }),
        ...command("select", [ofLoop(0.4)], { args: ["c0,c3,c5"], to: "csv", edit: "three-columns" }),
        ...otherPairs.flatMap((pair) => command(`${pair.from}2${pair.to}`, [ofLoop(0.4)], pair)),
      ],
    },
    {
      title: "Time and memory by size",
      about:
        "Whole processes on the mixed file, and on ten copies of it end to end. The pipeline reads rows, keeps a third and writes TSV. Memory is the highest peak resident size of any run.",
      unit: "MB/s",
      cases: [
        ["pipeline", ["pipeline.js"], "active"],
        ["csv2tsv", [flatdataBin, "csv2tsv", "-i"]],
      ].flatMap(([name, args, edit]) =>
        [undefined, 10].map((copies) => ({
          id: `scale/${name}-${copies ? "large" : "small"}`,
          label: `${edit ? name : `flatdata ${name}`}, ${(mb * (copies ?? 1)).toLocaleString("en")} MB`,
          targets: [{ peakMb: 200 }],
          async setUp() {
            const csv = await store.csv("mixed", mb);
            const file = copies ? await store.file(csv, { copies }) : csv;
            const watched = program("--import=./peak-memory.js", ...args, file);
            const contestants = [await checked(us, watched, csv, { format: "tsv", edit, copies })];
            return { amount: statSync(file).size / 1e6, contestants };
          },
        })),
      ),
    },
  ];
}
