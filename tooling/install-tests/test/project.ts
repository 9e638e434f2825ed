import { fileURLToPath } from "node:url";
import { pnpmOverrides } from "@procflow/scripts/tarballs";
import { ROOT } from "@procflow/scripts/workspace";
import { inject } from "vitest";
import { $, fs, glob, path, which } from "zx";

export const tarballs = inject("tarballs");
export const PNPM = which.sync("pnpm");

/** A user's environment: nothing in it leads to the workspace's modules or tools. */
const { FORCE_COLOR, NODE_PATH, PATH, ...inherited } = process.env;
const env = {
  ...Object.fromEntries(Object.entries(inherited).filter(([name]) => !/^npm_(?!config)|^VITEST/.test(name))),
  PATH: PATH.split(path.delimiter)
    .filter((folder) => !/node_modules[\\/]\.bin$/.test(folder))
    .join(path.delimiter),
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  DENO_NO_UPDATE_CHECK: "1",
  DO_NOT_TRACK: "1",
};

/** A new project that holds the fixtures and no packages, with a shell that runs there. */
export async function emptyProject() {
  const folder = await fs.mkdtemp(path.join(inject("scratch"), "project-"));
  await fs.copy(fileURLToPath(new URL("../fixtures", import.meta.url)), folder);
  await fs.copy(path.join(ROOT, "apps/docs/samples/orders.csv"), path.join(folder, "orders.csv"));
  await fs.writeJson(path.join(folder, "package.json"), { private: true, type: "module" });
  return { folder, shell: $({ cwd: folder, env, quiet: true }) };
}

/** A new project with the named packages, installed from tarballs as the manual says. */
export async function projectWith(manager, ...names) {
  const project = await emptyProject();
  if (manager === "npm") {
    await project.shell`npm install ${[...new Set(names.flatMap((name) => tarballs[name].withSiblings))]}`;
  } else {
    await fs.writeFile(path.join(project.folder, "pnpm-workspace.yaml"), pnpmOverrides(tarballs));
    await project.shell`${PNPM} add ${names.map((name) => tarballs[name].file)}`;
  }
  return project;
}

/** The names of all the packages in a project, direct or not. */
export async function installedNames({ folder }) {
  const options = { cwd: folder, dot: true, absolute: true, followSymbolicLinks: false };
  const manifests = await glob("**/node_modules/{*,@*/*}/package.json", options);
  return manifests.map((file) => fs.readJsonSync(file).name).sort();
}
