import getReleasePlan from "@changesets/get-release-plan";
import { $, fs, path } from "zx";
import { ROOT } from "./workspace.js";

/** flatdata has these inside its binary. Changesets does not release a package for its devDependencies. */
const INSIDE_FLATDATA = ["@procflow/csv-wasm", "@procflow/iter", "@procflow/table", "@procflow/transforms"];

/** Turns the changesets under `root` into new versions and changelog entries. */
export async function applyChangesets(root = ROOT): Promise<void> {
  const { releases } = await getReleasePlan(root);
  const rebuilt = releases.filter(({ name, type }) => type !== "none" && INSIDE_FLATDATA.includes(name));
  if (rebuilt.length > 0) {
    const versions = rebuilt.map(({ name, newVersion }) => `${name} ${newVersion}`).join(", ");
    const changeset = `---\n"@procflow/flatdata": patch\n---\n\nBuild with ${versions}.\n`;
    await fs.writeFile(path.join(root, ".changeset/flatdata-rebuilt.md"), changeset);
  }
  await $({ cwd: root, quiet: true })`${path.join(ROOT, "node_modules/.bin/changeset")} version 1>&2`;
}
