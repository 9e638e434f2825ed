import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import ts from "typescript";
import { describe, expect, test } from "vitest";

const ENTRY_POINTS = {
  procflow: ["@procflow/iter", "@procflow/writable", "@procflow/process"],
  "procflow/operators": ["@procflow/iter/operators"],
  "procflow/testing": ["@procflow/process/testing"],
  "procflow/table": ["@procflow/table"],
  "procflow/transforms": ["@procflow/transforms"],
};

const { resolve } = createRequire(import.meta.url);
const load = (name) => import(pathToFileURL(resolve(name)).href);

/** The names of values and of types, which leave no trace at run time. */
function declaredNames(name) {
  const file = resolve(name).replace(/\.js$/, ".d.ts");
  const program = ts.createProgram([file], { noLib: true, noResolve: true, types: [] });
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(file));
  return checker.getExportsOfModule(module).map((symbol) => symbol.name);
}

describe.each(Object.entries(ENTRY_POINTS))("%s", (entry, packages) => {
  test("declares every value and type of its packages, and nothing else", () => {
    expect(declaredNames(entry).sort()).toEqual([...new Set(packages.flatMap(declaredNames))].sort());
  });

  test.each(packages)("gives the very values that %s does", async (name) => {
    const umbrella = await load(entry);
    const exported = Object.entries(await load(name));
    expect(exported).not.toEqual([]);
    // The umbrella has one readTable and one writeTable, which are those of the table package.
    const ofTable = await load("@procflow/table");
    for (const [key, value] of exported) expect(umbrella[key], key).toBe(ofTable[key] ?? value);
  });
});

test("every Enumerable has .run", async () => {
  const { range } = await load("procflow");
  const sorted = range({ to: 3 }).map(String).run("sort", "-r");
  expect(await sorted.lines.collect()).toEqual(["2", "1", "0"]);
});
