// Fills the root's dist/, which is all that an install from git gets: the umbrella, with the packages that
// it needs in dist/node_modules. They are copied whole, so their types and conditional imports still hold.
import { createRequire } from "node:module";
import { fs, path } from "zx";
import { buildPackages, ROOT } from "./lib/workspace.js";

const umbrella = path.join(ROOT, "packages/procflow");
const bundle = path.join(ROOT, "dist");
const copied = new Map<string, string>();

await buildPackages();
await fs.emptyDir(bundle);
await fs.copy(path.join(umbrella, "dist"), bundle);
await copyDependencies(umbrella, bundle);

/** `place` is where the dependent's own copy lies. A second version of a package goes below the one that needs it. */
async function copyDependencies(dependent: string, place: string): Promise<void> {
  const { dependencies = {} } = await fs.readJson(path.join(dependent, "package.json"));
  for (const name of Object.keys(dependencies)) {
    const folder = locate(name, dependent);
    if (copied.get(name) === folder) continue;
    const isSecond = copied.has(name);
    if (!isSecond) copied.set(name, folder);

    const target = path.join(isSecond ? place : bundle, "node_modules", name);
    const parts = name.startsWith("@procflow/") ? ["package.json", "dist"] : await fs.readdir(folder);
    for (const part of parts.filter((part) => part !== "node_modules")) {
      await fs.copy(path.join(folder, part), path.join(target, part));
    }
    await copyDependencies(folder, target);
  }
}

/** Searches as Node does. `require.resolve` cannot, as most packages do not export their manifest. */
function locate(name: string, dependent: string): string {
  const parents = createRequire(path.join(dependent, "package.json")).resolve.paths(name);
  const folder = parents?.map((parent) => path.join(parent, name)).find(fs.existsSync);
  if (!folder) throw new Error(`${dependent} needs ${name}, which is not installed. Run pnpm install.`);
  return fs.realpathSync(folder);
}
