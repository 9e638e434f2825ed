import {
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { hasWindows, windowsNode } from "./windows-node.js";

const here = fileURLToPath(new URL("..", import.meta.url));
const cases = readdirSync(join(here, "cases")).filter((name) => name.endsWith(".cases.js"));

describe.skipIf(!hasWindows)("on Node for Windows", () => {
  let folder;
  let node;
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "procflow-windows-"));
    cpSync(join(here, "cases"), folder, { recursive: true });
    cpSync(join(here, "package.json"), join(folder, "package.json"));
    install("procflow", here, folder);
    node = await windowsNode(folder);
  });
  afterAll(() => {
    node?.stop();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  });

  // Vitest's own tools are built for the host, so the cases use node:test.
  test.for(cases)("%s", async (file) => {
    const { code, output } = await node.run("--test-reporter=tap", file);
    expect(code, output).toBe(0);
    expect(output).toMatch(/^# pass [1-9]\d*\r?\n# fail 0\r?\n# cancelled 0$/m);
  });

  test("text outside ASCII shows on a console", async ({ skip }) => {
    skip(!node.screenOf, "needs Wine and tmux");
    writeFileSync(join(folder, "cities.csv"), "city\nZürich\n東京\n");
    const screen = await node.screenOf("node_modules/procflow/dist/flatdata.js", "csv2tsv", "cities.csv");
    expect(screen).toContain("city\nZürich\n東京\n");
  });
});

/** Copies a package and what it needs, since Wine does not show pnpm's symbolic links as such. */
function install(name, dependent, project) {
  const folders = createRequire(join(dependent, "package.json")).resolve.paths(name);
  const source = realpathSync(folders.map((folder) => join(folder, name)).find(existsSync));
  const target = join(project, "node_modules", name);
  if (existsSync(target)) return;
  const parts = /^@?procflow\b/.test(name) ? ["package.json", "dist"] : readdirSync(source);
  for (const part of parts.filter((part) => part !== "node_modules"))
    cpSync(join(source, part), join(target, part), { recursive: true });
  const { dependencies = {} } = JSON.parse(readFileSync(join(source, "package.json"), "utf8"));
  for (const dependency of Object.keys(dependencies)) install(dependency, source, project);
}
