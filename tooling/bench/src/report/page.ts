import type { Measured, Timed } from "../cases/case.js";
import { aTenth, oneThread } from "../cases/contestant.js";
import { againstFastest, figure, times } from "./figures.js";
import { describeRange, rangesOf } from "./ranges.js";
import type { Conditions } from "./setup.js";

const start = "<!-- figures: written by `pnpm bench --write` -->";
const end = "<!-- end of figures -->";

/** The page with its figures replaced. */
export function withFigures(page: string, sections: Measured[], { setup, versions }: Conditions): string {
  const [from, to] = [page.indexOf(start), page.indexOf(end)];
  if (from < 0 || to < from) throw new Error(`The page needs the lines ${start} and ${end}.`);
  const contested = sections.filter((section) => rangesOf(section).all);
  const peers = Object.entries(versions).map((entry) => entry.join(" "));
  const blocks = [
    "![procflow's speed as a multiple of the fastest peer's, for each job](./public/benchmarks.svg)",
    "## Each job against its fastest peer",
    table(["Job", "Real files", "Generated", "Fastest peer"], contested.map(jobRow)),
    "## Where a peer wins",
    losses(sections),
    ...largeFiles(sections),
    ...growth(sections),
    "## The jobs",
    table(
      ["Job", "What is timed"],
      contested.map(({ title, about }) => [title, about.replaceAll("|", "\\|")]),
    ),
    `Measured with \`${setup.command}\` on ${setup.machine}, Node ${setup.node}. Peers: ${peers.join(", ")}.`,
  ];
  return page.slice(0, from) + [start, ...blocks, page.slice(to)].join("\n\n");
}

function jobRow(section: Measured): string[] {
  const { all, real, generated } = rangesOf(section);
  const ranges = [real, generated].map((range) => (range ? describeRange(range) : ""));
  return [section.title, ...ranges, all?.peers.join(", ") ?? ""];
}

function losses(sections: Measured[]): string {
  const rows = sections.flatMap(({ title, cases }) =>
    cases.flatMap(({ label, result }) => {
      const rival = againstFastest(result);
      return rival && rival.ratio < 1 ? [[`${title}: ${label}`, `${times(rival.ratio)} ${rival.peer}`]] : [];
    }),
  );
  return rows.length === 0 ? "In these cases no peer is faster." : table(["Case", "procflow"], rows);
}

/** The cases whose memory is watched. */
function largeFiles(sections: Measured[]): string[] {
  const rows = sections.flatMap(({ cases }) =>
    cases.flatMap(({ label, result }) => {
      const ours = result.entries[0] as Timed;
      if (ours.peakBytes === undefined || result.amount === undefined) return [];
      const gain = againstFastest(result, [oneThread]);
      const memory = `${Math.round(ours.peakBytes / 1e6)} MB`;
      return [[label, figure(ours, result.amount, "MB/s"), gain ? times(gain.ratio) : "", memory]];
    }),
  );
  if (rows.length === 0) return [];
  return ["## Large files", table(["Job", "MB/s", `Against \`${oneThread}\``, "Peak memory"], rows)];
}

/** The cases that are also run at a tenth of their size. */
function growth(sections: Measured[]): string[] {
  const rows = sections.flatMap(({ cases }) =>
    cases.flatMap(({ label, result: { entries } }) => {
      const [ours, tenth] = entries as Timed[];
      if (!ours || tenth?.name !== aTenth) return [];
      return [
        [label, figure(ours, 1, "s"), figure(tenth, 1, "s"), `${Math.round((ours.peakBytes ?? 0) / 1e6)} MB`],
      ];
    }),
  );
  if (rows.length === 0) return [];
  return ["## Extreme inputs", table(["Job", "Seconds", "At a tenth of the size", "Peak memory"], rows)];
}

function table(header: string[], rows: string[][]): string {
  return [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}
