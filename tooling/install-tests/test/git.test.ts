import { pathToFileURL } from "node:url";
import { snapshot } from "@procflow/scripts/snapshot";
import { ROOT } from "@procflow/scripts/workspace";
import { expect, inject, test } from "vitest";
import { $, fs, path } from "zx";
import { emptyProject, installedNames } from "./project.js";
import { typeErrors } from "./type-check.js";

test("npm installs the umbrella from git, with its types and its binary", async () => {
  const repository = path.join(inject("scratch"), "repository");
  await snapshot(repository);
  const project = await emptyProject();

  // The clone may take its builds from this checkout's cache. The release's dry run tests a build from nothing.
  const [gitFolder] = await $({ cwd: ROOT })`git rev-parse --path-format=absolute --git-common-dir`.lines();
  const cache = path.join(gitFolder, "../.turbo/cache");
  await project.shell`TURBO_CACHE_DIR=${cache} npm install git+${pathToFileURL(repository).href}`;
  await fs.remove(repository);

  expect(await installedNames(project)).toContain("procflow");
  expect(await project.shell`node smoke.js node_modules/.bin/flatdata`.text()).toBe("passed\n");
  expect(await typeErrors(project, "umbrella-types.ts", "nodenext")).toBe("");
});
