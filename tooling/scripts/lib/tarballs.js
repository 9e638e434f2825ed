import { $, fs, path, YAML } from "zx";
import { publishedPackages, ROOT } from "./workspace.js";

/**
 * Packs the built packages into `folder`, which is emptied first. For each package name, gives its `file`
 * and `withSiblings`: that file and those of the packages it needs, which no registry has yet.
 */
export async function packTarballs(folder, root = ROOT) {
  await fs.emptyDir(folder);
  const packages = new Map((await publishedPackages(root)).map((manifest) => [manifest.name, manifest]));
  const fileOf = ({ name, version }) =>
    path.join(folder, `${name.replace("@", "").replace("/", "-")}-${version}.tgz`);
  const needs = (manifest) => [
    manifest,
    ...Object.keys(manifest.dependencies ?? {}).flatMap((name) =>
      packages.has(name) ? needs(packages.get(name)) : [],
    ),
  ];

  const tarballs = {};
  for (const [name, manifest] of packages) {
    // Unlike npm, pnpm turns `workspace:` ranges into versions and adds the workspace's licence.
    await $({ cwd: manifest.folder, quiet: true })`pnpm pack --out ${fileOf(manifest)} 1>&2`;
    tarballs[name] = { file: fileOf(manifest), withSiblings: [...new Set(needs(manifest).map(fileOf))] };
  }
  return tarballs;
}

/** Text for pnpm-workspace.yaml. pnpm looks for siblings in the registry even when given their tarballs. */
export function pnpmOverrides(tarballs) {
  const entries = Object.entries(tarballs).map(([name, { file }]) => [name, `file:${file}`]);
  return YAML.stringify({ overrides: Object.fromEntries(entries) });
}
