import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { chart } from "./chart.js";
import { withFigures } from "./page.js";

const resultsFile = "tooling/bench/results.json";

/**
 * Opens the published figures of the repository at `root`. Gives `save(id, result)`, which rewrites the page
 * and the chart with that row replaced, or removed when there is no result. A partial run keeps the other
 * rows, and so throws when they come from another `setup`.
 */
export function openRecord(root, sections, { setup, versions, isPartial }) {
  const read = (file) => readFileSync(join(root, file), "utf8");
  const write = (file, content) => {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), content);
  };
  const saved = existsSync(join(root, resultsFile)) ? JSON.parse(read(resultsFile)) : undefined;
  const kept = isDeepStrictEqual(saved?.setup, setup) ? saved : undefined;
  if (saved && !kept && isPartial) {
    const describe = ({ command, machine, node }) => `"${command}" on ${machine}, Node ${node}`;
    throw new Error(
      `The page's figures are from ${describe(saved.setup)}, and this is ${describe(setup)}. ` +
        `To start afresh, run without a filter, or delete ${resultsFile}.`,
    );
  }
  const record = { setup, versions: { ...kept?.versions, ...versions }, results: { ...kept?.results } };

  return function save(id, result) {
    record.results[id] = result;
    const measured = withResults(sections, record.results);
    write("apps/docs/benchmarks.md", withFigures(read("apps/docs/benchmarks.md"), measured, record));
    write("apps/docs/public/benchmarks.svg", chart(measured));
    write(resultsFile, `${JSON.stringify(record, null, 2)}\n`);
  };
}

function withResults(sections, results) {
  return sections
    .map((section) => ({
      ...section,
      cases: section.cases
        .filter(({ id }) => results[id])
        .map((one) => ({ ...one, result: results[one.id] })),
    }))
    .filter(({ cases }) => cases.length > 0);
}
