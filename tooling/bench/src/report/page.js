import { againstFastest, figure, isTime, outcome, times, verdict, verdicts } from "./figures.js";

const start = "<!-- figures: written by `pnpm bench --write` -->";
const end = "<!-- end of figures -->";

/** The page with its figures replaced. `sections` hold only measured cases, each with its `result`. */
export function withFigures(page, sections, { setup, versions }) {
  const [from, to] = [page.indexOf(start), page.indexOf(end)];
  if (from < 0 || to < from) throw new Error(`The page needs the lines ${start} and ${end}.`);
  const blocks = [
    "![procflow's speed as a multiple of the fastest peer's, for each job](./public/benchmarks.svg)",
    table(
      ["Measured with", `\`${setup.command}\``],
      [
        ["Machine", setup.machine],
        ["Node", setup.node],
        [
          "Versions",
          Object.entries(versions)
            .map((entry) => entry.join(" "))
            .join(", "),
        ],
      ],
    ),
    ...losses(sections),
    ...sections.flatMap(section),
  ];
  return page.slice(0, from) + [start, ...blocks, page.slice(to)].join("\n\n");
}

function losses(sections) {
  const rows = sections.flatMap(({ title, cases }) =>
    cases.flatMap(({ label, targets, result }) => {
      const name = `${title}: ${label}`;
      const missed = targets.map((target) => verdict(result, target)).filter(({ met }) => met === false);
      const own = missed.map(({ measured, goal }) => [name, measured, goal]);
      const rival = againstFastest(result);
      if (!rival || rival.ratio >= 1) return own;
      const beaten = `${times(rival.ratio)} ${rival.peer}`;
      return missed.some(({ measured }) => measured === beaten) ? own : [...own, [name, beaten, ""]];
    }),
  );
  const body =
    rows.length === 0
      ? ["In these cases no peer is faster, and no target is missed."]
      : [
          "Every case in which a peer is faster or a target is missed.",
          table(["Case", "procflow", "Target"], rows),
        ];
  return ["## Where procflow falls short", ...body];
}

function section({ title, about, unit, cases }) {
  const names = [...new Set(cases.flatMap(({ result }) => result.entries.map(({ name }) => name)))];
  const hasTargets = cases.some(({ targets }) => targets.length > 0);
  const rows = cases.map(({ label, targets, result }) => {
    const figures = names.map((name) => {
      const entry = result.entries.find((one) => one.name === name);
      return entry ? figure(entry, result.amount, unit) : "";
    });
    const all = verdicts(result, targets);
    const goals = all.map((one) =>
      one.goal ? `${one.goal}, ${one.met === false ? "**missed**" : outcome(one)}` : "",
    );
    return [
      label,
      ...figures,
      all.map(({ measured }) => measured).join("<br>"),
      ...(hasTargets ? [goals.join("<br>")] : []),
    ];
  });
  const isMemory = cases[0].result.entries[0].peakBytes !== undefined;
  const header = [
    `${unit}, ${isTime(unit) ? "less" : "more"} is better`,
    ...names,
    isMemory ? "Peak memory" : "Ratio",
    ...(hasTargets ? ["Target"] : []),
  ];
  return [`## ${title}`, about, table(header, rows, names.length)];
}

/** A Markdown table. The `figureColumns` after the first column are set to the right. */
function table(header, rows, figureColumns = 0) {
  const rule = header.map((_, i) => (i >= 1 && i <= figureColumns ? "---:" : "---"));
  return [header, rule, ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}
