import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Measured, Result, Section } from "../cases/case.js";
import { chart } from "./chart.js";
import { withFigures } from "./page.js";
import type { Conditions } from "./setup.js";

type Results = Record<string, Result | undefined>;

const resultsFile = "tooling/bench/results.json";

/**
 * Opens the published figures of the repository at `root`. Gives `save(id, result)`, which rewrites the page
 * and the chart with that row replaced, or removed when there is no result. A partial run keeps the other
 * rows, and so throws when they come from another `setup`.
 */
export function openRecord(
  root: string,
  sections: Section[],
  { setup, versions, isPartial }: Conditions & { isPartial: boolean },
) {
  const read = (file: string) => readFileSync(join(root, file), "utf8");
  const write = (file: string, content: string) => {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), content);
  };
  const saved: (Conditions & { results: Results }) | undefined = existsSync(join(root, resultsFile))
    ? JSON.parse(read(resultsFile))
    : undefined;
  const kept = isDeepStrictEqual(saved?.setup, setup) ? saved : undefined;
  if (saved && !kept && isPartial) {
    const describe = ({ command, machine, node }: Conditions["setup"]) =>
      `"${command}" on ${machine}, Node ${node}`;
    throw new Error(
      `The page's figures are from ${describe(saved.setup)}, and this is ${describe(setup)}. ` +
        `To start afresh, run without a filter, or delete ${resultsFile}.`,
    );
  }
  const record = { setup, versions: { ...kept?.versions, ...versions }, results: { ...kept?.results } };

  return function save(id: string, result: Result | undefined): void {
    record.results[id] = result;
    const measured = withResults(sections, record.results);
    write("apps/docs/benchmarks.md", withFigures(read("apps/docs/benchmarks.md"), measured, record));
    write("apps/docs/public/benchmarks.svg", chart(measured));
    write(resultsFile, `${JSON.stringify(record, null, 2)}\n`);
  };
}

function withResults(sections: Section[], results: Results): Measured[] {
  return sections
    .map((section) => ({
      ...section,
      cases: section.cases.flatMap((one) => {
        const result = results[one.id];
        return result ? [{ ...one, result }] : [];
      }),
    }))
    .filter(({ cases }) => cases.length > 0);
}
