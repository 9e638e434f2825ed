import { headerOf } from "../../contestants/header.js";
import { megabytesOf, realInputs } from "../data/inputs.js";
import { type Context, onEach, over, type Section } from "./case.js";
import { type Contestant, flatdata, program, us, watched } from "./contestant.js";

/** The file for the limit on memory is this many times the others. */
const COPIES = 20;

/** The sections on `aggregate` and `dedupe`, timed as whole processes. */
export function groupSections({ store, mb }: Context): Section[] {
  const real = realInputs(store);
  const targets = [over("DuckDB", 1.5)];
  const peers = (job: string, file: string, columns: object, check: Contestant["check"]): Contestant[] => [
    { name: "DuckDB", command: program("duckdb", job, file, JSON.stringify(columns)), check },
    { name: "Polars", command: program("polars", job, file, JSON.stringify(columns)), check },
  ];

  const medians = onEach(real, "flatdata/median", targets, async ({ csv, column, numbers }) => {
    const file = await csv(mb / 2);
    const index = numbers.at(-1) as number;
    const [key = "", number] = [column, index].map((at) => headerOf(file)[at]);
    const digest = await store.digest(file, { format: "median", key: column, number: index }, "rounded");
    const check = { digest, view: "rounded" } as const;
    const command = flatdata("aggregate", `median=median(${number})`, "--by", key, file);
    return { contestants: [{ name: us, command, check }, ...peers("median", file, { key, number }, check)] };
  });

  const dedupes = onEach(real, "flatdata/dedupe", targets, async ({ csv }) => {
    const file = await csv(mb / 2);
    const [key = ""] = headerOf(file);
    const check = { digest: await store.digest(file, { format: "dedupe" }) };
    const keys = { digest: await store.digest(file, { format: "dedupe" }, "keys"), view: "keys" } as const;
    const command = flatdata("dedupe", "--by", key, file);
    return { contestants: [{ name: us, command, check }, ...peers("dedupe", file, { key }, keys)] };
  });

  const birdstrikes = real.filter(({ name }) => name === "birdstrikes");
  const large = onEach(
    birdstrikes,
    "large/aggregate",
    [{ peakMb: 150 }],
    async ({ csv, column, numbers }) => {
      const small = await csv(mb / 2);
      const file = await store.file(small, { copies: COPIES });
      const number = numbers.at(-1) as number;
      const digest = await store.digest(small, { format: "sums", key: column, number, copies: COPIES });
      const names = headerOf(file);
      const args = [`n=count(),sum=sum(${names[number]})`, "--by", names[column] as string, "--jobs", "1"];
      const command = watched(flatdata("aggregate", ...args, file));
      return { amount: megabytesOf(file), runs: 1, contestants: [{ name: us, command, check: { digest } }] };
    },
  ).map((one) => ({
    ...one,
    label: `\`flatdata aggregate --jobs 1\`, ${((mb / 2) * COPIES).toLocaleString("en")} MB ${one.label}`,
  }));

  const size = (megabytes: number) => `${megabytes.toLocaleString("en")} MB`;
  return [
    {
      title: "`flatdata aggregate`: the median by group",
      about: `The exact median of one column for each value of another, on ${size(mb / 2)}.`,
      unit: "s",
      cases: medians,
    },
    {
      title: "`flatdata dedupe` by a key",
      about: `One row for each value of the first column, on ${size(mb / 2)}. The files repeat their rows, so most are dropped. Only flatdata keeps the order, and DuckDB may keep any row of a key.`,
      unit: "s",
      cases: dedupes,
    },
    {
      title: "`flatdata aggregate` on a large file",
      about: `A count and a sum for a few groups, on ${size((mb / 2) * COPIES)} and one thread. Memory is the peak resident size.`,
      unit: "s",
      cases: large,
    },
  ];
}
