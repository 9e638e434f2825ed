// examples.test.ts shows that the examples run. This holds the recipes about tables to their results.
import { execFile, spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { readTable } from "procflow/table";
import ts from "typescript";
import { expect, onTestFinished, test } from "vitest";
import { codeBlocks, site } from "./code-blocks.js";

const hasParallel = spawnSync("parallel", ["--version"]).status === 0;

test.for([
  ["months.csv", ["month,sales,revenue", "2031-01,2,123.1", "2031-02,2,32.39", "2031-03,1,120.5"]],
  [
    "payments.csv",
    [
      "Date,Payee,Amount",
      "2031-01-02,River Paper,2500",
      "2031-01-15,Harbour Supplies,-1814.74",
      "2031-02-01,Garden Light,-48.25",
    ],
  ],
  ["changes.csv", ["change,id,status", "removed,1002,closed", "changed,1004,open", "added,1007,open"]],
])("the recipe that writes %s", async ([file, lines]) => {
  const { folder } = await run(example("recipes.md", "ts", file));
  expect(linesOf(folder, file)).toEqual(lines);
});

test.for(["ts", "sh"])("in %s, each row is either kept or saved as rejected", async (language) => {
  const { folder } = await run(example("recipes.md", language, "rejected.csv"));
  expect(linesOf(folder, "good.csv").map((line) => line.split(",")[0])).toEqual(["id", "1001", "1004"]);
  expect(linesOf(folder, "rejected.csv").slice(-2)).toEqual([
    expect.stringMatching(/^3,.+,1002,North, Stone & Co,75.00$/),
    expect.stringMatching(/^4,.+,1003,River Paper,unknown$/),
  ]);
});

test("the report has a row for each country, and a column for each status", async () => {
  const { folder } = await run(example("recipes.md", "ts", "report.xlsx"));
  const rows = await readTable(join(folder, "report.xlsx")).collect();
  expect(rows).toHaveLength(5);
  expect(rows).toContainEqual({ country: "United Kingdom", open: 19.99, closed: 1040, paused: null });
});

test.for(["ts", "sh"])("in %s, Getting started ranks the cities by their open orders", async (language) => {
  const { folder } = await run(example("index.md", language, "cities.xlsx"));
  expect(await readTable(join(folder, "cities.xlsx")).collect()).toEqual([
    { city: "Zürich", orders: 1, revenue: 120.5 },
    { city: "東京", orders: 1, revenue: 48.25 },
    { city: "Bath", orders: 1, revenue: 19.99 },
  ]);
});

test.runIf(hasParallel)("the parts from GNU parallel add up to the totals of the file", async () => {
  const { code } = example("recipes.md", "sh", "--sshlogin");
  // To parallel, a colon is this machine, without ssh.
  const { stdout } = await run({ language: "sh", code: code.replace("host1,host2", ":") });
  expect(stdout).toBe("status,n,total\nopen,3,188.74\nclosed,2,1115\npaused,1,310\n");
});

function example(page, language, text) {
  return codeBlocks.find(
    (block) => block.page === `apps/docs/${page}` && block.language === language && block.code.includes(text),
  );
}

/** Runs an example in a new folder that has the samples. */
async function run({ language, code }) {
  const folder = mkdtempSync(join(tmpdir(), "procflow-recipe-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  cpSync(join(site, "samples"), folder, { recursive: true });
  symlinkSync(join(site, "node_modules"), join(folder, "node_modules"), "junction");
  symlinkSync(createRequire(import.meta.url).resolve("@procflow/flatdata/bin"), join(folder, "flatdata"));
  if (language === "ts")
    writeFileSync(join(folder, "recipe.mjs"), ts.transpile(code, { target: ts.ScriptTarget.ES2022 }));
  const [command, ...args] =
    language === "ts" ? [process.execPath, "recipe.mjs"] : ["bash", "-eo", "pipefail", "-c", code];
  const env = { ...process.env, PATH: folder + delimiter + process.env.PATH, PARALLEL_HOME: folder };
  const { stdout } = await promisify(execFile)(command, args, { cwd: folder, env });
  return { folder, stdout };
}

function linesOf(folder, file) {
  return readFileSync(join(folder, file), "utf8").trimEnd().split(/\r?\n/);
}
